import { CompletionItemKind } from "vscode-languageserver";
import type { Comment } from "../../read/annotations/comments.js";
import { placesOf } from "../../read/annotations/places.js";
import { NAMES, usageOf, VOCABULARY } from "../../read/annotations/vocabulary.js";
import { findRelation } from "../scope/columns.js";
import { tokensOf } from "../scope/terms.js";
import { column, type Names, relations, schemas } from "./names.js";
import type { Offer } from "./suggestion.js";

const TAG = /(?:^\/\*\*|[\s)])@(\w*)$/;
const TAG_ON_NEW_LINE = /(?:\n[ \t]*\*?[ \t]*@(\w*)|@(Sql\w+))$/;
const COPY_TABLE = /@SqlCopy\s*\(\s*(["'`])((?:\\.|(?!\1)[^\\\n])*)$/;
const COPY_COLUMN = /@SqlCopy\s*\(\s*(["'`])(.*?)\1,[\s*]*\{[\s*]*columns:\s*\[(?:[\s*,]|"[^"]*"|'[^']*')*["'](\w*)$/;

/** The tags that fit the comment's declaration. In SQL, `@` is an operator unless it starts a line. */
export function offerOfTags({ start, text, target }: Comment, at: number, isInSql: boolean): Offer | undefined {
  const match = (isInSql ? TAG_ON_NEW_LINE : TAG).exec(text.slice(0, at - start));
  if (!match) return undefined;
  const places = target && placesOf(target);
  const suggestions = NAMES.filter((name) => VOCABULARY[name].on.some((place) => places?.includes(place) ?? true)).map(
    (name) => ({ label: name, kind: CompletionItemKind.Keyword, detail: usageOf(name) }),
  );
  return { span: { start: at - (match[1] ?? match[2]!).length, end: at }, suggestions };
}

/** The table or a column of `@SqlCopy`. `before` is the text of the comment or decorator up to the cursor. */
export function offerInCopy(before: string, at: number, names: Names): (Offer & { delimiter: string }) | undefined {
  const lastPart = (typed: string): Offer["span"] => ({ start: at - typed.length, end: at });
  const pathOf = (name: string): string[] =>
    tokensOf(name.replaceAll("\\", ""), -1)[0]?.path.map((part) => part.name) ?? [];
  const table = COPY_TABLE.exec(before);
  if (table) {
    const schema = pathOf(table[2]!).at(-2);
    const suggestions = [...relations(schema, names), ...(schema === undefined ? schemas(names) : [])];
    return { span: lastPart(table[2]!.split(".").at(-1)!), suggestions, delimiter: table[1]! };
  }
  const list = COPY_COLUMN.exec(before);
  const relation = list && findRelation(pathOf(list[2]!), names.listing);
  if (!relation) return undefined;
  const suggestions = relation.columns.map((one) => ({
    ...column({ name: one.name, origin: { relation, column: one } }, names),
    text: one.name,
  }));
  return { span: lastPart(list[3]!), suggestions, delimiter: before.at(-list[3]!.length - 1)! };
}
