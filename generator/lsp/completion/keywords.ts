import { CompletionItemKind } from "vscode-languageserver";
import type { Suggestion } from "./suggestion.js";

const list = (words: string): string[] => words.trim().split(/,\s*/);

/** The common keywords, by what they follow. */
const KEYWORDS = {
  nothing: list("select, insert into, update, delete from, with, merge into, values, all"),
  source: list("lateral, select"),
  operator: list(`
    select, distinct, not, null, true, false, case, when, exists, any, all, array, cast, coalesce, nullif, greatest,
    least, interval, current_date, current_timestamp, default, from`),
  operand: list(`
    from, where, as, and, or, join, left join, inner join, right join, full join, cross join, on, using, group by,
    having, order by, limit, offset, asc, desc, nulls first, nulls last, is null, is not null, is distinct from, in,
    not in, like, ilike, between, when, then, else, end, filter, over, partition by, union, union all, intersect,
    except, select, values, set, returning, on conflict, do nothing, do update set, for update, skip locked, by, into`),
};

/** They are in capitals if what is typed is. */
export function keywords(after: keyof typeof KEYWORDS, typed: string): Suggestion[] {
  return KEYWORDS[after].map((word) => ({
    label: /^[A-Z]+$/.test(typed) ? word.toUpperCase() : word,
    kind: CompletionItemKind.Keyword,
  }));
}
