import { codeFrameColumns } from "@babel/code-frame";
import { redact } from "./redact.js";

interface Position {
  readonly line: number;
  readonly column: number;
}

const MAX_WIDTH = 200;
const MAX_MARKED_LINES = 5;

/** A file's text, by lines. */
export class SourceText {
  readonly #lines: readonly string[];

  constructor(text: string) {
    this.#lines = text.split("\n");
  }

  positionOf(offset: number): Position {
    let [index, rest] = [0, offset];
    while (index < this.#lines.length - 1 && rest > this.#lines[index]!.length)
      rest -= this.#lines[index++]!.length + 1;
    return { line: index + 1, column: Math.min(rest, this.#lines[index]!.length) + 1 };
  }

  /** As it may be shown, which is only the start of a very long one. */
  lineAt({ line }: Position): string {
    return excerpt(this.#lines[line - 1]!, 0);
  }

  /** The range, marked, between the line above and the line below. Of very long lines it shows a part. */
  frame(from: Position, to: Position): string | undefined {
    if (this.#lines.length === 1 && this.#lines[0] === "") return undefined;
    const startLine = Math.max(1, from.line - 1);
    const lastLine = Math.min(to.line, from.line + MAX_MARKED_LINES - 1);
    const hidden = from.column > MAX_WIDTH - 20 ? from.column - MAX_WIDTH / 2 : 0;
    const lines = this.#lines.slice(startLine - 1, lastLine + 1).map((line) => excerpt(line, hidden));
    if (lines.at(-1) === "" && startLine + lines.length - 1 > lastLine) lines.pop();
    const lastColumn = lines[lastLine - startLine]!.length + 1;
    const column = lastLine === to.line ? Math.max(1, Math.min(to.column - hidden, lastColumn)) : lastColumn;
    const range = { start: { line: from.line, column: from.column - hidden }, end: { line: lastLine, column } };
    return codeFrameColumns("\n".repeat(startLine - 1) + lines.join("\n"), range, { linesAbove: 1, linesBelow: 1 });
  }
}

function excerpt(line: string, hidden: number): string {
  // Other control characters could drive the terminal, and the frame would take two of them for line ends.
  const whole = redact(line.slice(0, hidden + 2 * MAX_WIDTH));
  const shown = whole.slice(hidden, hidden + MAX_WIDTH).replace(/(?!\t)[\p{Cc}\u2028\u2029]/gu, " ");
  return (hidden > 0 ? shown.replace(/^./, "…") : shown) + (line.length > hidden + MAX_WIDTH ? "…" : "");
}
