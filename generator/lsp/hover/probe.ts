import type { Describer, ResultColumn } from "../../model/description.js";
import { quote } from "../../sql/identifiers.js";
import type { ColumnSubject } from "../names/subject.js";
import { armsOf, type Clause, clausesOf } from "../scope/clauses.js";
import { scopeAt } from "../scope/index.js";
import { isQuery, type Term } from "../scope/terms.js";

/** These, or a splice in their place, make NULLs of their own, which a query of the FROM clause alone does not show. */
const ADDS_NULLS = /\b(?:rollup|cube|grouping\s+sets|merge)\b|\bgroup\s+by\b.*\{\{/is;
const JOIN_WORDS = /(?:\s+(?:natural|left|right|full|inner|cross|outer))*\s*$/i;

/** Describes a column that is no result of the statement, by selecting it from the FROM clause that gives it. */
export async function probeColumn(
  text: string,
  subject: ColumnSubject,
  describer: Describer,
): Promise<Pick<ResultColumn, "type" | "nullability"> | undefined> {
  for (const sql of probesOf(text, subject)) {
    const described = await describer.describe(sql);
    if (!described.ok) continue;
    const { type, nullability } = described.description.columns[0]!;
    const isUnsure = nullability.own === "never" && ADDS_NULLS.test(text);
    return { type, nullability: isUnsure ? { ...nullability, own: "unknown" } : nullability };
  }
  return undefined;
}

/** The most exact first. The next one serves if that has a mistake or a splice in it. */
function probesOf(text: string, { term, scope, sources }: ColumnSubject): string[] {
  const item = sources[0]?.item;
  if (item?.isTarget && item.relation)
    return [`select ${term.text} from ${item.relation.map(quote).join(".")} as ${quote(item.alias!)}`];
  const home = item ? scopeAt(text, item.span.start) : scope;
  // A join in parentheses may itself be the outer side of another.
  if (!isQuery(home.query)) return [];
  const arm = armsOf(clausesOf(home.query)).find((one) => one.some((clause) => isSame(clause, home.clause)))!;
  const from = arm.filter(({ kind }) => kind === "from" || kind === "on" || kind === "using");
  if (from.length === 0) return [];
  const endOf = (term: Term): number => term.end + Number(term.kind === "group");
  const textOf = (first: Clause, last: Clause): string =>
    text.slice(first.opener!.end, endOf(last.terms.at(-1) ?? last.opener!)).replace(JOIN_WORDS, "");
  const ctes = home.ctes.map(({ span, query }) => `${text.slice(span.start, endOf(query!.terms.at(-1) ?? term))})`);
  const head = ctes.length > 0 ? `with ${/\brecursive\b/i.test(text) ? "recursive " : ""}${ctes.join(", ")} ` : "";
  const select = (rest: string): string => `${head}select ${term.text} from ${rest}`;

  const here = arm.findLast(({ opener }) => !opener || opener.end <= term.start)!;
  // A join's condition, or a lateral item, sees the rows as they are before that join.
  if (here.kind === "on" || here.kind === "from") {
    const joined = from.indexOf(here) - Number(here.kind === "on");
    if (isSame(from[joined]!, home.clause)) return [select(textOf(from[joined]!, from[joined]!))];
    return joined > 0 ? [select(textOf(from[0]!, from[joined - 1]!))] : [];
  }
  const all = select(textOf(from[0]!, from.at(-1)!));
  const where = arm.find(({ opener }) => opener?.word === "where");
  const isFiltered = where && here !== where && here.kind !== "using" && !arm.some(({ kind }) => kind === "target");
  return isFiltered ? [`${all} where ${textOf(where, where)}`, all] : [all];
}

function isSame(a: Clause, b: Clause): boolean {
  return a.opener?.start === b.opener?.start;
}
