import { distance } from "fastest-levenshtein";
import { ts } from "ts-morph";
import type { Diagnostic } from "../../model/diagnostic.js";
import { bareArgument, nearMiss, plainComment, trailingTag } from "../problems/annotations.js";
import { describe } from "../syntax.js";
import type { Comment } from "./comments.js";
import { placesOf } from "./places.js";
import type { Tag } from "./tags.js";
import { type AnnotationName, isAnnotationName, NAMES, VOCABULARY } from "./vocabulary.js";

export function suits(name: AnnotationName, target: ts.Node | undefined): boolean {
  return target !== undefined && placesOf(target).some((place) => VOCABULARY[name].on.includes(place));
}

/** The annotation that a tag looks like a misspelling of. */
function meantName(tag: string): AnnotationName | undefined {
  const word = tag.toLowerCase().replaceAll("_", "");
  const near = NAMES.find((name) => {
    const isOneWord = !/.[A-Z]/.test(name);
    // Lower-case words such as `ignore` and `entity` are other tools' tags.
    if (isOneWord && !/^[A-Z]/.test(tag)) return false;
    return (
      distance(word, name.toLowerCase()) <= (isOneWord || name.length < 8 ? 1 : 2) ||
      isTransposition(word, name.toLowerCase())
    );
  });
  if (near) return near;
  if (/^(Sql|SQL)(Insert|Delete|Upsert|Exec\w*)$/.test(tag)) return "SqlUpdate";
  return /^(Sql|SQL)(Select|Call)$/.test(tag) ? "SqlQuery" : undefined;
}

function isTransposition(word: string, name: string): boolean {
  return (
    word.length === name.length && distance(word, name) === 2 && [...word].sort().join() === [...name].sort().join()
  );
}

export function unknownTagWarning(tag: Tag, { target }: Comment): Diagnostic | undefined {
  const meant = meantName(tag.name);
  return meant && suits(meant, target) ? nearMiss(tag.location, tag.name, meant) : undefined;
}

/** A warning for a valid tag that may be misread: its argument has no parentheses, or it trails the member before. */
export function knownTagWarning(tag: Tag, comment: Comment, target: ts.Node): Diagnostic | undefined {
  const takesName = tag.name === "OneToMany" || tag.name === "OneToOne" || tag.name === "SingleValue";
  if (takesName && /^["']?[a-z_][\w$]*["']?$/.test(tag.remark)) return bareArgument(tag.location, tag.name, tag.remark);
  const { text } = target.getSourceFile();
  const before = text.slice(text.lastIndexOf("\n", comment.start) + 1, comment.start);
  const endsLine = /^[ \t]*\n/.test(text.slice(comment.start + comment.text.length, target.end));
  const trails = endsLine && /[\w;,>\]][ \t]*$/.test(before) && !comment.text.includes("\n");
  return trails && comment.start < target.getStart()
    ? trailingTag(tag.location, tag.name, describe(target))
    : undefined;
}

/** In a class, `// @Name` is most likely a decorator that was switched off on purpose. */
export function plainCommentWarning({ text, start, target }: Comment): Diagnostic | undefined {
  const [whole, name] = /^\/[/*][\s*]*@(\w+)/.exec(text) ?? [];
  if (!whole || !name || !target || !isAnnotationName(name) || !suits(name, target)) return undefined;
  if (text.startsWith("//") && ts.findAncestor(target, ts.isClassLike)) return undefined;
  const end = start + whole.length;
  return plainComment({ file: target.getSourceFile().fileName, start: end - name.length - 1, end }, name);
}
