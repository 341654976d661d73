import type { SourceEdit } from "../../../../model/diagnostic.js";
import { locate, type Span } from "../../../../model/location.js";
import type { Outline, Phrase } from "../../../../model/outline.js";
import type { Columns } from "../../../columns.js";
import { argumentsOf } from "../../../parameters.js";
import { planSplices } from "../../../splices.js";
import type { Edit } from "./rewrite.js";

/** What a string literal may have to escape. */
const SPECIAL = /["'`\\\n]/g;

/** Leads from one variant of a statement back to the text that the user wrote. */
export class SourceText {
  private readonly columns: Columns;
  private readonly outline: Outline;
  /** Where the variant has a splice's text, with the `{{name}}` that it stands for. */
  private readonly splices: Edit[] = [];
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
  edited(edits: readonly Edit[]): string | undefined {
    const ends = [0, ...edits.map(({ end }) => end)];
    const last = { start: ends.at(-1)!, end: this.outline.tokens.at(-1)!.end };
    const text = this.spell([
      ...edits.flatMap(({ start, text }, index) => [{ start: ends[index]!, end: start }, text]),
      last,
    ]);
    return this.isFaithful && this.splices.every((splice) => text.includes(splice.text)) ? text.trim() : undefined;
  }

  /** The edits in the user's files; undefined where other statements or variants share the text, or it needs escapes. */
  sourceEdits(edits: readonly Edit[]): SourceEdit[] | undefined {
    const { sql } = this.columns;
    const { text, pieces } = sql;
    const startsPiece = (at: number): boolean => pieces.some(({ offset }) => offset === at);
    // Pieces that meet at line ends are the lines of one comment. Others are several literals, or have escapes.
    const isLine = (offset: number): boolean => offset === 0 || text.slice(offset - 1, offset + 1).includes("\n");
    const isOneLiteral = pieces.every(({ offset }) => isLine(offset));
    const isSafe = (special: string): boolean => isOneLiteral && !/[\\\n]/.test(special) && text.includes(special);
    const placed = edits.map(({ start, end, text: replacement }): SourceEdit | undefined => {
      // An insertion goes right after the character before it, which may end a piece.
      const last = locate(sql, { start: end - 1, end });
      const first = start < end ? locate(sql, { start, end }) : { ...last, start: last.end };
      const touched = pieces.filter(
        ({ offset }, index) => offset < end && (pieces[index + 1]?.offset ?? Infinity) > Math.min(start, end - 1),
      );
      const isWhole = touched.every(
        ({ isShared, file, offset }, index) => !isShared && file === last.file && (index === 0 || isLine(offset)),
      );
      const endsInEscape = !isOneLiteral && text[end - 1]!.match(SPECIAL) && (startsPiece(end) || end === text.length);
      const fits =
        last.file.endsWith(".sql") ||
        (!/\*\/|\$\{|@\w/.test(replacement) && (replacement.match(SPECIAL) ?? []).every(isSafe));
      return isWhole && fits && !endsInEscape
        ? { location: { ...first, end: last.end }, text: replacement }
        : undefined;
    });
    return this.splices.length === 0 && placed.every((edit) => edit !== undefined) ? placed : undefined;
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
