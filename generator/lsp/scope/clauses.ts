import { isSetOperator, type Term } from "./terms.js";

/** A `from` or a `target` is one item. `start` opens a statement or an arm of a set operation. */
export type ClauseKind =
  | "start"
  | "with"
  | "select"
  | "from"
  | "target"
  | "on"
  | "using"
  | "set"
  | "values"
  | "insert"
  | "conflict"
  | "returning"
  | "group"
  | "order"
  | "limit"
  | "condition";

export interface Clause {
  readonly kind: ClauseKind;
  /** The word or comma that opens it. */
  readonly opener: Term | undefined;
  readonly terms: Term[];
}

const RESERVED_OPENERS = new Map<string, ClauseKind>([
  ["select", "select"],
  ["join", "from"],
  ["table", "from"],
  ["into", "target"],
  ["where", "condition"],
  ["having", "condition"],
  ["window", "condition"],
  ["for", "condition"],
  ["order", "order"],
  ["limit", "limit"],
  ["offset", "limit"],
  ["fetch", "limit"],
  ["returning", "returning"],
]);

/** The clauses of one level. `first` is `from` for a join in parentheses. */
export function clausesOf(terms: readonly Term[], first: ClauseKind = "start"): Clause[] {
  const clauses: Clause[] = [{ kind: first, opener: undefined, terms: [] }];
  for (const [index, term] of terms.entries()) {
    const kind = opened(term, terms[index - 1], terms[index + 1], clauses);
    if (kind) clauses.push({ kind, opener: term, terms: [] });
    else clauses.at(-1)!.terms.push(term);
  }
  return clauses;
}

function opened(
  term: Term,
  previous: Term | undefined,
  next: Term | undefined,
  clauses: readonly Clause[],
): ClauseKind | undefined {
  const { kind, terms } = clauses.at(-1)!;
  const before = previous?.word;
  const isInFrom = kind === "from" || kind === "on" || kind === "using";
  const isAtStart = kind === "start" || (kind === "with" && previous?.kind === "group");
  if (isSetOperator(term)) return "start";
  switch (term.word ?? term.text) {
    case ",":
      return isInFrom ? "from" : undefined;
    case "with":
      return kind === "start" || (kind === "target" && terms.length > 0) ? "with" : undefined;
    case "from":
      if (before === "distinct" && ["is", "not"].includes(terms.at(-2)?.word ?? "")) return undefined;
      return before === "delete" ? "target" : "from";
    case "update":
      return isAtStart ? "target" : undefined;
    case "insert":
      return before === "then" && clauses.some((one) => one.kind === "target") ? "insert" : undefined;
    case "using":
      return kind === "target" ? "from" : isInFrom ? "using" : undefined;
    case "on":
      return next?.word === "conflict" ? "conflict" : isInFrom ? "on" : undefined;
    case "set":
      return kind === "target" || before === "update" ? "set" : undefined;
    case "values":
      return isAtStart || kind === "target" || kind === "insert" ? "values" : undefined;
    case "when":
      return (next?.word === "not" ? kind !== "select" && !terms.some(isCase) : next?.word === "matched")
        ? "condition"
        : undefined;
    case "group":
      return before === "within" ? undefined : "group";
    default:
      return RESERVED_OPENERS.get(term.word ?? "");
  }
}

const isCase = ({ word }: Term): boolean => word === "case";

/** The clauses of each arm of a set operation. */
export function armsOf(clauses: readonly Clause[]): Clause[][] {
  const arms: Clause[][] = [];
  for (const clause of clauses) {
    if (clause.kind === "start" || arms.length === 0) arms.push([]);
    arms.at(-1)!.push(clause);
  }
  return arms;
}
