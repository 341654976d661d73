import type { Span } from "../../model/location.js";

/** The comments with which dbmate, goose (and sql-migrate) and node-pg-migrate start each direction of a migration. */
const directionMarks = [
  /^[ \t]*--[ \t]*migrate:(up|down)\b.*/gim,
  /^[ \t]*--[ \t]*\+(?:goose|migrate)[ \t]+(up|down)\b.*/gim,
  /^[ \t]*--[ \t-]*(up|down)[ \t]+migration\b.*/gim,
];

/** `drizzle-kit pull` writes what the database already holds as a first migration, all of it inside one comment. */
const introspected = /^-- Current sql file was generated after introspecting[^]*?\n\/\*/;

/** The parts of a file that build the schema: all of it, or a migration without its down part. */
export function upSections(text: string): Span[] {
  const commentedOut = introspected.exec(text);
  if (commentedOut && text.trimEnd().endsWith("*/")) {
    return [{ start: commentedOut[0].length, end: text.lastIndexOf("*/") }];
  }
  const marks = marksIn(text);
  const starts = [{ start: 0, up: true }, ...marks.map((mark) => ({ start: mark.index, up: isUp(mark) }))];
  return starts.flatMap(({ start, up }, index) =>
    up ? [{ start, end: starts[index + 1]?.start ?? text.length }] : [],
  );
}

/** A file that has no up mark has no marks at all: in it, "-- down migration …" is just a remark. */
function marksIn(text: string): RegExpExecArray[] {
  return directionMarks.map((pattern) => [...text.matchAll(pattern)]).find((marks) => marks.some(isUp)) ?? [];
}

function isUp(mark: RegExpExecArray): boolean {
  return mark[1]!.toLowerCase() === "up";
}
