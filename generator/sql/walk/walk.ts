import type { Catalog } from "../catalog.js";
import { allOf, type Facts, joinKey } from "./facts.js";
import type { Join } from "./value.js";

/** A condition is read several times, so the work multiplies with each one that is nested in another. */
const MAX_STEPS = 20_000;

/** The state of one statement's walk: identities, and which facts follow from which. */
export class Walk {
  readonly catalog: Catalog;
  /** Whether a function whose result type depends on the call, such as `unnest`, is taken to give one column. */
  readonly assumesScalars: boolean;
  /** A join's id is its index. */
  readonly joins: Join[] = [];
  readonly #consequences = new Map<string, Facts>();
  #columns = 0;
  #steps = 0;

  constructor(catalog: Catalog, assumesScalars: boolean) {
    this.catalog = catalog;
    this.assumesScalars = assumesScalars;
  }

  /** Counts one expression, and says whether the walk is still within `MAX_STEPS`. */
  canStep(): boolean {
    return this.#steps++ < MAX_STEPS;
  }

  newKey(): string {
    return `c${this.#columns++}`;
  }

  newJoin(join: Omit<Join, "id">, whenMatched?: Facts): Join {
    const added = { ...join, id: this.joins.length };
    this.joins.push(added);
    if (whenMatched) this.implies(joinKey(added), whenMatched);
    return added;
  }

  implies(fact: string, consequences: Facts): void {
    this.#consequences.set(fact, allOf(this.#consequences.get(fact) ?? new Set(), consequences));
  }

  /** The known facts, the new ones, and all that follows from those. */
  infer(known: Facts, learned: Facts): Facts {
    if (learned.size === 0) return known;
    const facts = new Set(learned);
    for (const fact of facts) for (const consequence of this.#consequences.get(fact) ?? []) facts.add(consequence);
    return allOf(known, facts);
  }
}
