import type { SqlText } from "../../model/location.js";
import type { Comment } from "./comments.js";
import { concatenate, verbatim } from "./sql-text.js";
import { outsideQuotes } from "./sql-quotes.js";

/** What a doc comment says, at the offsets of the comment itself. */
export class CommentBody {
  /** The comment up to its closing mark, with its opening mark and leading stars turned into spaces. */
  readonly text: string;
  readonly start: number;
  readonly #source: string;
  readonly #file: string;
  readonly #starred: boolean;

  constructor(comment: Comment, file: string) {
    this.start = comment.start;
    this.#file = file;
    this.#source = `   ${comment.text.slice(3, -2)}`.replace(/(?<=\s)\*+$/, "");
    this.#starred = this.#source
      .split("\n")
      .slice(1)
      .every((line) => /^\s*(\*|$)/.test(line));
    this.text = this.#starred ? this.#source.replace(/(?<=\n[ \t]*)\*/g, " ") : this.#source;
  }

  /** The SQL that starts at an offset, and the offset where it ends. */
  sqlFrom(from: number): { sql: SqlText; end: number } {
    const end = endOfSql(this.text, from);
    const whole = this.text.slice(from, end);
    let offset = end - whole.trimStart().length;
    const lines = this.#source.slice(offset, offset + whole.trim().length).split(/(?<=\n)/);
    const parts = lines.map((line, index) => {
      const margin = this.#starred && index > 0 ? (/^[ \t]*\* ?/.exec(line)?.[0].length ?? 0) : 0;
      const part = verbatim(line.slice(margin), this.#file, this.start + offset + margin);
      offset += line.length;
      return part;
    });
    return { sql: concatenate(parts), end };
  }
}

const findTags = outsideQuotes(String.raw`\n[ \t]*@\p{L}`);

/** SQL runs up to a line that starts with `@` and a letter, outside quotes. */
function endOfSql(text: string, from: number): number {
  const [tag] = text.includes("@", from) ? findTags(text.slice(from)) : [];
  return tag ? from + tag.index : text.length;
}
