import type { Options } from "../options.js";
import { processOptions } from "./configure.js";
import { checkOptions, mergeOptions, type Settings } from "./settings.js";
import { sourceOf } from "./sources/source-of.js";
import type { Source } from "./sources/source.js";

/** A pg Pool, Client or PoolClient, a PGlite, or a Database. */
export interface Queryable {
  query(...args: never): unknown;
}

/** The session behind each Database. */
export const databaseSessions = /* @__PURE__ */ new WeakMap<Queryable, Session>();

/** Where calls run, and with which options. */
export class Session {
  readonly source: Source;
  readonly options: Options;
  #mergedWith: Options | undefined;
  #merged: Settings | undefined;

  constructor(source: Source, options: Options) {
    this.source = source;
    this.options = options;
  }

  /** Its options over those that `configure` has set by now. */
  get settings(): Settings {
    const defaults = processOptions();
    if (defaults !== this.#mergedWith)
      this.#merged = mergeOptions((this.#mergedWith = defaults), this.options) as Settings;
    return this.#merged!;
  }
}

export function openSession(db: Queryable, options?: Options): Session {
  const session = databaseSessions.get(db) ?? new Session(sourceOf(db), {});
  return options ? sessionWith(session, options) : session;
}

export function sessionWith(session: Session, options: Options): Session {
  checkOptions(options);
  return new Session(session.source, mergeOptions(session.options, options));
}
