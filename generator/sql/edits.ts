import type { Span } from "../model/location.js";

/** Puts `text` in place of a span of the user's SQL. Edits never overlap. */
export interface Edit extends Span {
  readonly text: string;
}

export interface Rewritten {
  readonly text: string;
  /** Where an offset of `text` stands in the user's SQL. One inside an edit gives the edit's start. */
  originalOffset(offset: number): number;
}

const WORD_END = /[\w$\u0080-\uffff]$/;
const WORD_START = /^[\w$\u0080-\uffff"]/;

export function applyEdits(original: string, edits: readonly Edit[]): Rewritten {
  const placed: { edit: Edit; start: number; end: number }[] = [];
  let [text, done] = ["", 0];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    text += original.slice(done, edit.start);
    const start = text.length;
    // `limit:n` and `select*from` must not run together into one word.
    if (WORD_END.test(original[edit.start - 1] ?? "") && WORD_START.test(edit.text)) text += " ";
    text += edit.text;
    if (WORD_END.test(edit.text) && WORD_START.test(original[edit.end] ?? "")) text += " ";
    placed.push({ edit, start, end: text.length });
    done = edit.end;
  }
  return {
    text: text + original.slice(done),
    originalOffset(offset) {
      const before = placed.findLast(({ start }) => start <= offset);
      if (!before) return offset;
      return offset < before.end ? before.edit.start : before.edit.end + offset - before.end;
    },
  };
}
