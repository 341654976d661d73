import path from "node:path";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Span, SqlText } from "../model/location.js";
import { concatenate, slice, verbatim } from "../read/annotations/sql-text.js";
import { sqlInTags } from "../read/tag-sql.js";
import type { GenerateDiagnostic } from "../report/result.js";
import type { Insight, KnownStatement } from "../run/insight.js";
import { documentOf } from "./document.js";

/** One statement's SQL, some of which stands in the file at hand. */
export interface SqlInFile {
  /** As it stands now. It may be empty or half-typed, and have `{{splices}}` and `{@link}`s. */
  readonly sql: SqlText;
  /** From the last run, so its own SQL and places may be an edit behind. Absent if no member is declared yet. */
  readonly known: KnownStatement | undefined;
  /** The file's offsets in which a cursor belongs to this SQL, the space around a tag's SQL included. */
  readonly ranges: readonly (readonly [start: number, end: number])[];
  /** The doc comment whose tag has the SQL. */
  readonly comment?: Span;
}

/** All that a request about one file needs. */
export interface FileContext {
  readonly file: string;
  readonly document: TextDocument;
  readonly statements: readonly SqlInFile[];
  readonly insight: Insight;
  /** The warnings that could be allowed here, the file's own first. */
  readonly warnings: readonly GenerateDiagnostic[];
}

/** `isCurrent` says that the last run has seen the file as it is now. If not, SQL in constants is left out. */
export function contextOf(file: string, insight: Insight, isCurrent: boolean): Omit<FileContext, "warnings"> {
  const document = documentOf(file);
  const text = document.getText();
  const known = insight.statementsOf(file);
  if (file.endsWith(".sql")) {
    const sql = verbatim(text, file, 0);
    return {
      file,
      document,
      insight,
      statements: known.map((one) => ({ sql, known: one, ranges: [[0, text.length]] })),
    };
  }
  // The added mark ends a comment that is still open.
  const inTags = sqlInTags(file, `${text}*/`).map(({ sql, start, end, member }): SqlInFile => {
    const distance = ({ draft }: KnownStatement): number => Math.abs(draft.location.start - member!.start);
    const [own] = known
      .filter(({ draft }) => draft.name === member?.name && path.resolve(draft.location.file) === file)
      .sort((a, b) => distance(a) - distance(b));
    const from = start + /^@\w+\s?/.exec(text.slice(start, end))![0].length;
    const last = rangesIn(file, sql).at(-1)?.[1] ?? from;
    const to = Math.min(end - "*/".length, last + /^[\s*]*/.exec(text.slice(last, end))![0].length);
    const comment = { start: text.lastIndexOf("/**", start), end };
    // The run's SQL has the fragments filled in.
    return { sql: (isCurrent && own && sqlOf(own)) || sql, known: own, ranges: [[from, to]], comment };
  });
  const elsewhere = (isCurrent ? known : []).flatMap((one): SqlInFile[] => {
    const sql = sqlOf(one);
    const isInTag = ([start]: readonly number[]): boolean => inTags.some((tag) => covers(tag, start!));
    const ranges = sql ? rangesIn(file, sql).filter((range) => !isInTag(range)) : [];
    return sql && ranges.length > 0 ? [{ sql, known: one, ranges }] : [];
  });
  return { file, document, insight, statements: [...inTags, ...elsewhere] };
}

export interface Cursor extends SqlInFile {
  /** In `sql.text`. */
  readonly offset: number;
}

/** The SQL at an offset of the file. Where the cursor is in the space before or after it, that space is made part of it. */
export function cursorAt({ file, statements }: FileContext, at: number): Cursor | undefined {
  const found = statements.find((statement) => covers(statement, at));
  if (!found) return undefined;
  const { text, pieces } = found.sql;
  const [from] = found.ranges.find(([start, end]) => start <= at && at <= end)!;
  const lengthOf = (index: number): number => (pieces[index + 1]?.offset ?? text.length) - pieces[index]!.offset;
  const index = pieces.findLastIndex(
    ({ file: home, start }) => path.resolve(home) === file && from <= start && start <= at,
  );
  const piece = pieces[index];
  if (piece && at <= piece.start + lengthOf(index)) return { ...found, offset: piece.offset + at - piece.start };
  const cut = piece ? piece.offset + lengthOf(index) : 0;
  const sql = concatenate([slice(found.sql, 0, cut), verbatim("\n ", file, at - 1), slice(found.sql, cut)]);
  return { ...found, sql, offset: cut + 1 };
}

const covers = ({ ranges }: SqlInFile, at: number): boolean => ranges.some(([start, end]) => start <= at && at <= end);

function sqlOf({ draft: { action } }: KnownStatement): SqlText | undefined {
  return action.kind === "copy" ? undefined : action.sql;
}

function rangesIn(file: string, { text, pieces }: SqlText): [number, number][] {
  return pieces.flatMap(({ file: home, start, offset }, index): [number, number][] =>
    path.resolve(home) === file ? [[start, start + (pieces[index + 1]?.offset ?? text.length) - offset]] : [],
  );
}
