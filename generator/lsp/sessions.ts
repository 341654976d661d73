import path from "node:path";
import { CONFIG_NAMES, findRoot } from "../config/locate.js";
import { ancestors, filesIn } from "../files/paths.js";
import { defaultPlaces, holdsSchema } from "../schema/sources/defaults.js";
import { Session, type SessionListener } from "./session.js";

const NAMES_STATEMENT = /@Sql(Query|Update|Batch|Copy)\b/;

/** The projects of a workspace. Each starts when the first of its files is opened. */
export class Sessions {
  readonly #byRoot = new Map<string, Session>();
  readonly #config: string | undefined;
  readonly #listener: SessionListener;

  /** With `config`, that one project is served. */
  constructor(config: string | undefined, listener: SessionListener) {
    this.#config = config && path.resolve(config);
    this.#listener = listener;
  }

  get all(): Session[] {
    return [...this.#byRoot.values()];
  }

  /** The project of a file, started if need be. A package of a monorepo that has no use for sqlmap gets none. */
  open(file: string, text: string): Session | undefined {
    if (file.split(path.sep).includes("node_modules")) return undefined;
    const cwd = this.#config ? path.dirname(this.#config) : rootOf(file, text);
    if (cwd === undefined) return this.all.find((session) => session.dependsOn(file));
    if (!this.#byRoot.has(cwd)) this.#byRoot.set(cwd, new Session({ cwd, config: this.#config }, this.#listener));
    return this.#byRoot.get(cwd);
  }

  noticeEdit(file: string): void {
    for (const session of this.all) if (session.dependsOn(file)) session.noticeEdit();
  }

  async close(): Promise<void> {
    await Promise.all(this.all.map((session) => session.close()));
    this.#byRoot.clear();
  }
}

/** The nearest folder in which `sqlmap generate` would find a config or a schema. */
function rootOf(file: string, text: string): string | undefined {
  const isRoot = (folder: string): boolean =>
    filesIn(folder, CONFIG_NAMES).length > 0 ||
    (filesIn(folder, ["tsconfig.json"]).length > 0 && defaultPlaces.some((place) => holdsSchema(folder, place)));
  const folder = path.dirname(file);
  return ancestors(folder).find(isRoot) ?? (NAMES_STATEMENT.test(text) ? findRoot(folder, undefined) : undefined);
}
