import type { SourceEdit } from "../../../../model/diagnostic.js";
import { locate, type Span } from "../../../../model/location.js";
import type { Outline, Phrase } from "../../../../model/outline.js";
import type { SqlEdit } from "../../../../model/sql-fix.js";
import type { Columns } from "../../../columns.js";
import { placeEdits } from "../../../fixes/sql-edits.js";
import { argumentsOf } from "../../../parameters.js";
import { planSplices } from "../../../splices.js";

/** Leads from one variant of a statement back to the text that the user wrote. */
export class SourceText {
  private readonly columns: Columns;
  private readonly outline: Outline;
  /** Where the variant has a splice's text, with the `{{name}}` that it stands for. */
  private readonly splices: SqlEdit[] = [];
  /** What is spelled holds for the other variants too. */
  private isFaithful = true;

  constructor(columns: Columns, outline: Outline) {
    this.columns = columns;
    this.outline = outline;
    const { sql, statement, context } = columns;
    const written = "sql" in statement.action ? statement.action.sql : sql;
    if (written.text === sql.text) return;
    for (const { 0: text, 1: name, index } of written.text.matchAll(/\{\{\s*([^\s{}]+)\s*\}\}/g)) {
      const span = { start: index, end: index + text.length };
      const at = locate(written, span);
      const pieces = sql.pieces.filter(({ file, start }) => file === at.file && start === at.start);
      const planned = planSplices(written, [{ name: name!, span }], argumentsOf(statement), {
        ...context,
        report() {},
      });
      if (!planned) continue;
      const [start, end] = [pieces[0]?.offset ?? 0, (pieces.at(-1)?.offset ?? 0) + 1];
      const named = new Set(planned.splices[0]!.texts.map((choice) => this.itemsNamedIn(choice)));
      if (named.size > 1 || end - start !== pieces.length) this.isFaithful = false;
      this.splices.push({ start, end, text });
    }
  }

  /** On one line, without comments. */
  spell(phrase: Phrase): string {
    return phrase.map((part) => (typeof part === "string" ? part : this.copy(part))).join("");
  }

  /** The whole statement after some edits; undefined if they take a splice apart. */
  edited(edits: readonly SqlEdit[]): string | undefined {
    const ends = [0, ...edits.map(({ end }) => end)];
    const last = { start: ends.at(-1)!, end: this.outline.tokens.at(-1)!.end };
    const text = this.spell([
      ...edits.flatMap(({ start, text }, index) => [{ start: ends[index]!, end: start }, text]),
      last,
    ]);
    return this.isFaithful && this.splices.every((splice) => text.includes(splice.text)) ? text.trim() : undefined;
  }

  /** The edits in the user's files; undefined where other statements or variants share the text, or it needs escapes. */
  sourceEdits(edits: readonly SqlEdit[]): SourceEdit[] | undefined {
    const parts = edits.flatMap((edit) => this.aroundComments(edit));
    return this.splices.length === 0 ? placeEdits(this.columns, parts) : undefined;
  }

  /** Splits an edit so that the comments in its range stay, with their line ends. Its text takes the first part's place. */
  private aroundComments(edit: SqlEdit): SqlEdit[] {
    const { tokens } = this.outline;
    const kept = tokens
      .slice(1)
      .map(({ start }, index) => ({ start: tokens[index]!.end, end: start }))
      .filter(({ start, end }) => start >= edit.start && end <= edit.end)
      .filter(({ start, end }) => this.columns.sql.text.slice(start, end).trim() !== "");
    if (kept.length === 0) return [edit];
    return [edit.start, ...kept.map(({ end }) => end)]
      .map((start, index) => ({ start, end: kept[index]?.start ?? edit.end }))
      .filter(({ start, end }) => start < end)
      .map((part, index) => ({
        ...part,
        text: index > 0 ? "" : part.start > edit.start ? edit.text.trimStart() : edit.text,
      }));
  }

  private copy({ start, end }: Span): string {
    let [text, done] = ["", start];
    for (const token of this.outline.tokens) {
      if (token.start < done || token.end > end) continue;
      const splice = this.splices.find((one) => one.start < token.end && token.start < one.end);
      if (
        splice &&
        (splice.start < Math.max(start, token.start - 1) ||
          splice.start > token.start ||
          splice.end > end ||
          splice.end < token.end)
      )
        this.isFaithful = false;
      text += (token.start > done ? " " : "") + (splice?.text ?? this.columns.sql.text.slice(token.start, token.end));
      done = (splice ?? token).end;
    }
    return done < end ? `${text} ` : text;
  }

  /** Which FROM items a splice's text names, by their aliases or their columns. */
  private itemsNamedIn(text: string): string {
    const { fromItems, dependencies } = this.columns.description;
    const words: string[] = text.toLowerCase().match(/(?<![.\w])\w+/g) ?? [];
    const isNamed = (name: string | undefined): boolean => words.includes(name?.toLowerCase() ?? "");
    return fromItems
      .map(({ alias }, item) => isNamed(alias) || dependencies.itemColumns[item]!.some(({ name }) => isNamed(name)))
      .join();
  }
}
