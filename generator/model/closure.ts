import {
  CONSTANTS,
  isWithin,
  present,
  same,
  type Fact,
  type Rule,
  type Rules,
  type Side,
  type Variable,
} from "./dependencies.js";

export interface ClosureOptions {
  /** Leave out the assumed rules, so that the answer is certain. */
  readonly proven?: boolean;
  /** Ask what the joins alone determine, as if no column were compared with a parameter or a constant. */
  readonly withoutConstants?: boolean;
}

/** All that follows from some facts about two rows. */
export class Closure {
  private readonly facts: ReadonlySet<Fact>;

  constructor({ rules, sides }: Rules, given: readonly Fact[], { proven, withoutConstants }: ClosureOptions = {}) {
    const start = [present(CONSTANTS), ...(withoutConstants ? [] : [same(CONSTANTS)]), ...given];
    this.facts = close(new Set(start), proven ? rules.filter(({ assumed }) => !assumed) : rules, sides, sides);
  }

  determines(...variables: readonly Variable[]): boolean {
    return variables.every((variable) => this.facts.has(same(variable)));
  }

  hasValue(variable: Variable): boolean {
    return this.facts.has(present(variable));
  }
}

function close(facts: Set<Fact>, rules: readonly Rule[], sides: readonly Side[], open: readonly Side[]): Set<Fact> {
  for (let size = -1; size < facts.size;) {
    applyRules(facts, rules, sides);
    size = facts.size;
    for (const side of open) if (facts.has(same(side.start)) && !facts.has(present(side.start))) splitOn(side);
  }
  return facts;

  /** Either both rows lack the side, and all its values are NULL; or both have it, and its rules apply. */
  function splitOn(side: Side): void {
    const inner = sides.filter((other) => other !== side && isWithin(other.start, side));
    const matched = close(new Set(facts).add(present(side.start)), rules, sides, inner);
    for (let variable = side.start; variable < side.end; variable++) {
      if (matched.has(same(variable))) facts.add(same(variable));
    }
  }
}

function applyRules(facts: Set<Fact>, rules: readonly Rule[], sides: readonly Side[]): void {
  for (let size = -1; size < facts.size;) {
    size = facts.size;
    for (const { when, then } of rules) {
      if (when.every((fact) => facts.has(fact))) for (const fact of then) facts.add(fact);
    }
    for (const { start, end, markers } of sides) {
      if (markers.some((marker) => facts.has(same(marker)))) facts.add(same(start));
      for (let variable = start; variable < end && !facts.has(present(start)); variable++) {
        if (facts.has(present(variable))) facts.add(present(start)).add(same(start));
      }
    }
  }
}
