import { ts } from "ts-morph";
import type { SqlText } from "../model/location.js";
import { findMarks } from "./annotations/comments.js";
import { readTags } from "./annotations/tags.js";
import { nameNodeOf } from "./syntax.js";

/** The SQL of a doc tag, with any `{@link}` still in it. */
export interface TagSql {
  /** May be empty. */
  readonly sql: SqlText;
  /** The offsets of the tag's `@`, and of the end of its comment. */
  readonly start: number;
  readonly end: number;
  /** The name of the member that it stands before, if that is written yet. */
  readonly member: { readonly name: string; readonly start: number } | undefined;
}

/** Finds SQL in doc tags by syntax alone, which is quick, and works while the file has errors. */
export function sqlInTags(file: string, text: string): TagSql[] {
  const jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  const source = ts.createSourceFile(file, text, { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode }, true);
  return findMarks(source).flatMap((mark) => {
    if (!("target" in mark) || !mark.text.startsWith("/**")) return [];
    const name = mark.target && nameNodeOf(mark.target);
    const member = name && { name: (name as ts.Identifier).text, start: name.getStart() };
    const end = mark.start + mark.text.length;
    return readTags(mark, source).flatMap(({ sql, location }) =>
      sql ? { sql: sql.text, start: location.start, end, member } : [],
    );
  });
}
