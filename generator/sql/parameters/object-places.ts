import type { Token } from "../parser.js";
import { keywordAt, nesting } from "../tokens.js";

const ENDS_SET_LIST = new Set(["from", "where", "returning", "when", "select", "values"]);

/** The tokens from `first` to `last` are whole objects, with commas between them. */
export interface ObjectPlace {
  readonly command: "insert" | "update";
  readonly first: number;
  readonly last: number;
}

/** Where a parameter stands for a row or for assignments. No such statement parses, so this goes by its tokens. */
export function objectPlaces(tokens: readonly Token[]): ObjectPlace[] {
  const places: ObjectPlace[] = [];
  for (const [index, { kind }] of tokens.entries()) {
    if (kind !== "parameter") continue;
    if (followsInsertTarget(tokens, index)) places.push({ command: "insert", first: index, last: index });
    else if (isAssignment(tokens, index)) {
      const first = places.at(-1)?.last === index - 2 ? places.pop()!.first : index;
      places.push({ command: "update", first, last: index });
    }
  }
  return places;
}

function followsInsertTarget(tokens: readonly Token[], index: number): boolean {
  const keyword = (at: number): string | undefined => tokens[at]?.keyword;
  if (keyword(index - 1) === "insert" && keyword(index - 2) === "then") return true;
  let name = keyword(index - 2) === "as" ? index - 3 : index - 1;
  while (tokens[name - 1]?.text === ".") name -= 2;
  return keyword(name - 1) === "into" && keyword(name - 2) === "insert";
}

function isAssignment(tokens: readonly Token[], index: number): boolean {
  const next = tokens[index + 1];
  if (next && ![",", ")", ";"].includes(next.text) && !ENDS_SET_LIST.has(next.keyword ?? "")) return false;
  if (tokens[index - 1]?.text !== "," && keywordAt(tokens, index - 1) !== "set") return false;
  for (let at = index - 1, depth = 0; at > 0 && depth <= 0; at--) {
    const keyword = depth === 0 ? keywordAt(tokens, at) : undefined;
    if (keyword === "set") return tokens.slice(0, at).some((token) => token.keyword === "update");
    // CASE has a WHEN of its own, and IS DISTINCT a FROM.
    if (ENDS_SET_LIST.has(keyword ?? "") && keyword !== "when" && tokens[at - 1]!.keyword !== "distinct") return false;
    depth += nesting(tokens[at]!);
  }
  return false;
}
