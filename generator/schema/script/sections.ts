import type { Span } from "../../model/location.js";

/** The comment lines with which a tool starts the parts of a file that it applies (`up`), and the others. */
interface Convention {
  readonly up?: RegExp;
  readonly down: RegExp;
  /** The down mark could be a mere remark, so it counts only in a file that has the up mark. */
  readonly needsUp?: true;
}

const conventions: Readonly<Record<string, Convention>> = {
  dbmate: { up: /^--\s*migrate:up\b/i, down: /^--\s*migrate:down\b/i },
  "goose, sql-migrate": { up: /^--\s*\+(?:goose|migrate)\s+up\b/i, down: /^--\s*\+(?:goose|migrate)\s+down\b/i },
  "node-pg-migrate": { up: /^--[\s-]*up\s+migration\b/i, down: /^--[\s-]*down\s+migration\b/i, needsUp: true },
  tern: { down: /^---- create above \/ drop below ----/ },
  MyBatis: { down: /^--\s*\/\/\s*@UNDO\b/i },
  Play: { up: /^(?:#|--).*!Ups\b/, down: /^(?:#|--).*!Downs\b/ },
  Atlas: { up: /^-- migration\.sql --/, down: /^-- (?:down|checks\S*)\.sql --/, needsUp: true },
  Liquibase: {
    up: /^--\s*changeset\s/i,
    down: /^--\s*changeset\s.*\bdbms:"?(?:\S*!postgresql|(?!\S*(?:postgresql|all\b|!)))/i,
  },
  "plain words": { up: /^--\W*(?:rambler )?up\W*$/i, down: /^--\W*(?:rambler )?down\W*$/i, needsUp: true },
};

/** `drizzle-kit pull` writes what the database already holds as a first migration, all of it inside one comment. */
const introspected = /^-- Current sql file was generated after introspecting[^]*?\n\/\*/;

/** The parts of a file that build the schema: all of it, or a migration without its down part. */
export function upSections(text: string): Span[] {
  const commentedOut = introspected.exec(text);
  if (commentedOut && text.trimEnd().endsWith("*/")) {
    return [{ start: commentedOut[0].length, end: text.lastIndexOf("*/") }];
  }
  const starts = [{ start: 0, isUp: true }, ...marksIn(text)];
  return starts.flatMap(({ start, isUp }, index) =>
    isUp ? [{ start, end: starts[index + 1]?.start ?? text.length }] : [],
  );
}

function marksIn(text: string): { start: number; isUp: boolean }[] {
  const comments = [...text.matchAll(/^[ \t]*((?:--|#).*)/gm)];
  for (const { up, down, needsUp } of Object.values(conventions)) {
    const marks = comments
      .filter(([, line]) => down.test(line!) || up?.test(line!))
      .map((comment) => ({ start: comment.index, isUp: !down.test(comment[1]!) }));
    if (marks.some(({ isUp }) => isUp || !needsUp)) return marks;
  }
  return [];
}

/** A heading such as `-- Rollback` that follows a statement and precedes one that takes something back. */
export function undoHeadingIn(text: string, { start, end }: Span): Span | undefined {
  const heading =
    /^--[^\w\n]*(?:\w+[: ] ?)?(?:down|downgrade|undo|rollback|revert)(?: (?:migration|section|script|steps?))?[^\w\n]*$/gim;
  const section = text.slice(start, end);
  for (const match of section.matchAll(heading)) {
    const after = section.slice(match.index).replace(/^(?:\s|--.*|begin;)*/i, "");
    if (!section.slice(0, match.index).includes(";") || !/^(?:drop|alter)\s/i.test(after)) continue;
    return { start: start + match.index, end: start + match.index + match[0].length };
  }
  return undefined;
}

/** Play's evolutions have `#` comments, and double a semicolon that ends no statement. Offsets stay as they are. */
export function withoutPlaySyntax(text: string): string {
  if (!/^(?:#|--).*!Ups\b/m.test(text)) return text;
  return text.replace(/^#(?:[ \t#-]|$)/gm, (mark) => (mark.length === 1 ? " " : "--")).replaceAll(";;", "; ");
}
