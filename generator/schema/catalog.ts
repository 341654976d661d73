import type { Node } from "libpg-query";
import type { Catalog, NamedType, QualifiedName, Relation, Routine } from "../sql/catalog.js";
import { namesIn } from "../sql/names.js";
import { loadParser } from "../sql/parser.js";
import { readTrigger, type TriggerSource } from "../sql/writes/triggers.js";
import { NAMED_TYPE, OPERATOR, RELATION, RELATION_NAMES, ROUTINE_NAMES, ROUTINES } from "./catalog-queries.js";
import { extensionRemedy } from "./embedded/passed-over.js";
import type { Engine } from "./engine.js";

/** Queries the catalog once for each name, so that the synchronous walk can `get` the answer later. */
class Lookup<Answer> {
  readonly #read: (values: readonly string[]) => Promise<Answer>;
  readonly #asked = new Map<string, Promise<Answer>>();
  readonly #answers = new Map<string, Answer>();

  constructor(read: (values: readonly string[]) => Promise<Answer>) {
    this.#read = read;
  }

  load(name: QualifiedName): Promise<Answer> {
    const key = name.join("\0");
    if (!this.#asked.has(key)) {
      const answer = this.#read([name.at(-2) ?? "", name.at(-1) ?? ""]);
      this.#asked.set(
        key,
        answer.then((value) => (this.#answers.set(key, value), value)),
      );
    }
    return this.#asked.get(key)!;
  }

  get(name: QualifiedName): Answer | undefined {
    return this.#answers.get(name.join("\0"));
  }
}

interface RelationName {
  readonly schema: string;
  readonly name: string;
  /** It is found without its schema. */
  readonly visible: boolean;
}

export interface CatalogReader {
  /** A catalog that knows every name in the tree, and in the views that the tree reads. */
  catalogFor(tree: Node): Promise<Catalog>;
  relation(name: QualifiedName): Promise<Relation | undefined>;
  /** The user's tables and views, for suggestions. */
  relationNames(): Promise<readonly RelationName[]>;
  /** The functions of a schema, or else of the search path, for suggestions. */
  routineNames(schema?: string): Promise<string[]>;
  /** What to say of a missing object, or of that relation, where the database lacks an extension. */
  extensionRemedy(relation?: string): Promise<string | undefined>;
}

export function createCatalogReader(engine: Engine): CatalogReader {
  const relations = new Lookup((name) => readRelation(engine, name));
  const routines = new Lookup((name) => engine.query<Routine>(ROUTINES, name));
  const types = new Lookup((name) => engine.query<NamedType>(NAMED_TYPE, name));
  const operators = new Lookup((name) => engine.query<{ strict: boolean }>(OPERATOR, name));
  const catalog: Catalog = {
    relation: (name) => relations.get(name),
    routines: (name) => routines.get(name) ?? [],
    type: (name) => types.get(name)?.[0],
    isStrictOperator: (name) => operators.get(name)?.[0]?.strict ?? false,
  };
  const loadedViews = new Set<Node>();
  let relationNames: Promise<RelationName[]> | undefined;

  /** Gives the definitions of the views that the tree names. */
  async function load(tree: Node): Promise<Node[]> {
    const names = namesIn(tree);
    const [found] = await Promise.all([
      Promise.all(names.relations.map((name) => relations.load(name))),
      ...names.routines.map((name) => routines.load(name)),
      ...names.types.map((name) => types.load(name)),
      ...names.operators.map((name) => operators.load(name)),
    ]);
    return found.flatMap((relation) => relation?.definition ?? []);
  }

  return {
    async catalogFor(tree) {
      const views = new Set(await load(tree));
      for (const view of views) if (!loadedViews.has(view)) for (const inner of await load(view)) views.add(inner);
      for (const view of views) loadedViews.add(view);
      return catalog;
    },
    relation: (name) => relations.load(name),
    extensionRemedy: (relation) => extensionRemedy(engine, relation),
    relationNames: () => (relationNames ??= engine.query<RelationName>(RELATION_NAMES)),
    routineNames: async (schema = "") =>
      (await engine.query<{ name: string }>(ROUTINE_NAMES, [schema])).map(({ name }) => name),
  };
}

interface RelationRow extends Omit<Relation, "triggers"> {
  readonly viewSql: string | null;
  readonly triggerSources: readonly TriggerSource[];
}

async function readRelation(engine: Engine, name: readonly string[]): Promise<Relation | undefined> {
  const [row] = await engine.query<RelationRow>(RELATION, name);
  if (!row) return undefined;
  const parser = await loadParser();
  const { viewSql, triggerSources, ...rest } = row;
  const parsed = viewSql ? parser.parse(viewSql) : undefined;
  const definition = Array.isArray(parsed) ? parsed[0]?.stmt : undefined;
  const triggers = triggerSources.map((source) => readTrigger(parser, source));
  return { ...rest, triggers, ...(definition && { definition }) };
}
