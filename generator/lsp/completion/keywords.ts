import { CompletionItemKind } from "vscode-languageserver";
import type { Suggestion } from "./suggestion.js";

const list = (words: string): string[] => words.trim().split(/,\s*/);

/** The common keywords, by what they follow. */
const KEYWORDS = {
  nothing: list("select, insert into, update, delete from, with, merge into, values, all"),
  write: list("conflict"),
  source: list("lateral, select"),
  operator: list(`
    select, distinct, not, null, true, false, case, when, exists, any, all, array, cast, coalesce, nullif, greatest,
    least, interval, current_date, current_timestamp, default, from, partition by, order by`),
  operand: list(`
    from, where, as, and, or, join, left join, inner join, right join, full join, cross join, on, using, group by,
    having, order by, limit, offset, asc, desc, nulls first, nulls last, is null, is not null, is distinct from, in,
    not in, like, ilike, between, when, then, else, end, filter, over, union, union all, intersect,
    except, select, values, set, returning, on conflict, do nothing, do update set, for update, skip locked`),
};

/** The words after which nothing but a keyword can stand. */
const SEQUELS = new Map(
  Object.entries({
    "order, group, partition": "by",
    "left, right, full": "join, outer join",
    "inner, cross, outer": "join",
    "insert, merge": "into",
    delete: "from",
    is: "null, not null, distinct from, not distinct from, true, false",
    nulls: "first, last",
    do: "nothing, update set",
  }).flatMap(([words, sequels]) => list(words).map((word) => [word, list(sequels)])),
);

export function keywords(after: keyof typeof KEYWORDS, typed: string): Suggestion[] {
  return suggest(KEYWORDS[after], typed);
}

/** The rest of a phrase such as `order by`, if `word` starts one. */
export function sequels(word: string | undefined, typed: string): Suggestion[] | undefined {
  const words = SEQUELS.get(word ?? "");
  return words && suggest(words, typed);
}

/** They are in capitals if what is typed is. */
function suggest(words: readonly string[], typed: string): Suggestion[] {
  const isUpper = /^[A-Z]+$/.test(typed);
  return words.map((word) => ({ label: isUpper ? word.toUpperCase() : word, kind: CompletionItemKind.Keyword }));
}
