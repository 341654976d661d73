import { ts } from "ts-morph";
import { type Comment, findMarks } from "./annotations/comments.js";

/** The TypeScript that the cursor is in. */
export interface Host {
  /** A doc comment that has an `@`. */
  readonly comment?: Comment;
  /** The offset of the comment or decorator. */
  readonly markStart?: number;
  /** The quote of a string. */
  readonly delimiter?: string;
}

export function hostAt(file: string, text: string, at: number): Host {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  // The added mark ends a comment that is still open.
  const source = ts.createSourceFile(file, `${text}\n*/`, options, true);
  const holds = (node: ts.Node): boolean => node.getStart() < at && at <= node.end;
  const mark = findMarks(source).find((one) =>
    "target" in one ? one.text.startsWith("/**") && one.start < at && at < one.start + one.text.length : holds(one),
  );
  if (mark && "target" in mark) return { comment: mark, markStart: mark.start };
  const innermost = (node: ts.Node): ts.Node =>
    ts.forEachChild(node, (child) => (holds(child) ? innermost(child) : undefined)) ?? node;
  const node = innermost(source);
  const delimiter = ts.isStringLiteral(node) ? node.getText()[0] : ts.isTemplateLiteralToken(node) ? "`" : undefined;
  return { ...(mark && { markStart: mark.getStart() }), ...(delimiter && { delimiter }) };
}
