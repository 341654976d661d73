import { CompletionItemKind } from "vscode-languageserver";
import type { Comment } from "../../read/annotations/comments.js";
import { placesOf } from "../../read/annotations/places.js";
import { NAMES, usageOf, VOCABULARY } from "../../read/annotations/vocabulary.js";
import type { Offer } from "./suggestion.js";

const TAG = /(?:^\/\*\*|[\s)])@(\w*)$/;
const TAG_ON_NEW_LINE = /(?:\n[ \t]*\*?[ \t]*@(\w*)|@(Sql\w+))$/;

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
