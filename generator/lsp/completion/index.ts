import type { CompletionList } from "vscode-languageserver";
import { locate } from "../../model/location.js";
import { spellPath } from "../../sql/identifiers.js";
import { loadParser } from "../../sql/parser.js";
import { cursorAt, type FileContext } from "../context.js";
import { hostAt } from "../../read/cursor-host.js";
import type { Names } from "./names.js";
import { offerInSql } from "./sql.js";
import { listOf } from "./suggestion.js";
import { offerInArgument, openArgument } from "./tag-arguments.js";
import { offerOfTags } from "./tags.js";

export async function complete(context: FileContext, at: number): Promise<CompletionList | undefined> {
  const { file, document, insight } = context;
  const text = document.getText();
  const cursor = cursorAt(context, at);
  const { comment, markStart, delimiter } = file.endsWith(".sql") ? {} : hostAt(file, text, at);
  const tags = comment && offerOfTags(comment, at, cursor !== undefined);
  if (tags) return listOf(tags, document);

  if (!cursor) {
    const argument = openArgument(text.slice(markStart ?? at, at));
    return (
      argument && listOf(offerInArgument(argument, context, at, await namesOf(context)), document, argument.delimiter)
    );
  }

  // The SQL has a fragment's text in place of its link.
  if (comment && /\{@[^}\n]*$/.test(text.slice(comment.start, at))) return undefined;
  const offer = offerInSql(cursor, insight, await namesOf(context));
  if (!offer) return undefined;
  // An escape in a string takes more room in the file than in the SQL.
  const inFile = (offset: number): number => locate(cursor.sql, { start: offset, end: offset }).start;
  const after = (place: number): number => place + (delimiter && text[place] === "\\" ? 2 : 1);
  const { start, end } = offer.span;
  const span = {
    start: start < cursor.offset ? inFile(start) : at,
    end: end > cursor.offset ? after(inFile(end - 1)) : at,
  };
  return listOf({ ...offer, span }, document, delimiter);
}

async function namesOf({ insight }: FileContext): Promise<Names> {
  const parser = await loadParser();
  const listing = (await insight.describer?.listing()) ?? { relations: [], routines: [] };
  return { listing, spell: (...path) => spellPath(parser, path) };
}
