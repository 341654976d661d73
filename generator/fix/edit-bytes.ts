import { unicodeEncodingOf } from "../files/encodings.js";
import type { GenerateEdit } from "../report/result.js";

/**
 * Applies edits that only insert. Every byte of the file stays, and a new line ends as the one that it is put into.
 * Insertions at one place keep their order.
 */
export function withInsertions(bytes: Buffer, edits: readonly GenerateEdit[]): Buffer {
  const encoding = unicodeEncodingOf(bytes);
  const text = new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  const mark = text.startsWith("\uFEFF") ? "\uFEFF" : "";
  const lines = text.slice(mark.length).split(/(?<=\n|\r(?!\n))/);
  const endOf = (line: string | undefined): string | undefined => /\r?\n$|\r$/.exec(line ?? "")?.[0];
  const ends = lines.map((line, index) => endOf(line) ?? endOf(lines[index - 1]) ?? "\n");
  for (const { line, column, text: inserted } of edits.toSorted((a, b) => a.column - b.column).toReversed()) {
    const old = lines[line - 1]!;
    lines[line - 1] = old.slice(0, column - 1) + inserted.replaceAll("\n", ends[line - 1]!) + old.slice(column - 1);
  }
  const edited = Buffer.from(mark + lines.join(""), encoding === "utf-8" ? "utf8" : "utf16le");
  return encoding === "utf-16be" ? edited.swap16() : edited;
}
