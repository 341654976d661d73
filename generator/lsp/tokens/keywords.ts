import type { Token } from "../../sql/parser.js";

const setOf = (list: string): Set<string> => new Set(list.split(/,\s*/));

/** PostgreSQL lets these be names, but they hardly ever are. */
const SELDOM_NAMES = setOf(
  `insert, update, delete, merge, truncate, set, values, by, between, exists, conflict, nothing, recursive,
  materialized, matched, unbounded, preceding, following, ordinality, nowait`,
);

/** The second word of each is a keyword only after the first. */
const PHRASES = setOf(
  `nulls first, nulls last, fetch first, fetch next, for share, for no, for key, no key, key share, update of, share of,
  update skip, share skip, skip locked, at time, with time, without time, time zone, current row, between current,
  and current, is unknown, with ties, asc nulls, desc nulls, grouping sets, overriding system, system value, by source,
  by target, ( partition`,
);

const BEFORE_A_STRING = setOf("interval, date, time, timestamp");

/** Whether a word acts as a keyword where it stands: `name`, `year` and `first` are keywords, and columns too. */
export function actsAsKeyword(tokens: readonly Token[], index: number, isAfterOperand: boolean): boolean {
  const [previous, { keyword, kind }, next] = [tokens[index - 1], tokens[index]!, tokens[index + 1]];
  if (!keyword || previous?.text === "." || next?.text === ".") return false;
  if (kind === "reserved" || SELDOM_NAMES.has(keyword) || isAfterOperand) return true;
  if (BEFORE_A_STRING.has(keyword) && next?.kind === "constant") return true;
  return PHRASES.has(`${previous?.keyword ?? previous?.text} ${keyword}`);
}
