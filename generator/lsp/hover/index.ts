import type { Hover } from "vscode-languageserver";
import type { ListedRoutine } from "../../model/listing.js";
import { locate, type Span } from "../../model/location.js";
import type { Insight } from "../../run/insight.js";
import type { Cursor, FileContext } from "../context.js";
import { rangeOf } from "../document.js";
import { type Named, namedAt } from "../names/index.js";
import { segmentAt } from "../names/parameters.js";
import { entriesAt } from "../names/results.js";
import { startsAt, variantsOf } from "../names/variants.js";
import { columnHover, entryText, itemHover, labelHover, relationHover, starHover } from "./columns.js";
import { block, code, distinct, type Paragraphs, plain, typeText } from "./wording.js";

export async function hover(context: FileContext, at: number): Promise<Hover | undefined> {
  const named = await namedAt(context, at);
  if (!named) return undefined;
  const value = (await paragraphsOf(named, context.insight)).filter(Boolean).join("\n\n");
  // In a string, the escapes of a quoted name split it into pieces.
  const { start, end } = named.subject.span;
  const place = (span: Span): Span => locate(named.cursor.sql, span);
  const range = rangeOf(context.document, {
    start: place({ start, end }).start,
    end: place({ start: end - 1, end }).end,
  });
  return value ? { contents: { kind: "markdown", value }, range } : undefined;
}

async function paragraphsOf({ cursor, subject, listing }: Named, insight: Insight): Promise<Paragraphs> {
  switch (subject.kind) {
    case "column":
      return columnHover(cursor, subject, insight);
    case "label":
      return labelHover((await entriesAt(cursor, subject.term, insight)).filter(({ after }) => after === ""));
    case "star": {
      const results = await starHover(cursor, subject.term, insight);
      return results.length > 0 ? results : subject.items.flatMap((item) => itemHover(item, listing));
    }
    case "item":
      return itemHover(subject.item, listing);
    case "relation":
      return relationHover(subject.relation);
    case "call": {
      const entries = (await entriesAt(cursor, subject.term, insight)).filter(({ before }) => before === "");
      return [...(subject.routine ? routineHover(subject.routine) : []), entryText(entries)];
    }
    case "parameter":
      return parameterHover(cursor, subject.term, subject.span, insight);
  }
}

function routineHover({ name, signatures, comment, isBuiltIn }: ListedRoutine): Paragraphs {
  // The comment is that of one overload, and PostgreSQL's own name the types of theirs.
  const isGeneral = !isBuiltIn || signatures.length === 1;
  const lines = signatures.map((signature) => name + signature);
  return [block("sql", lines), isGeneral && comment && plain(comment)];
}

async function parameterHover(cursor: Cursor, whole: Span, path: Span, insight: Insight): Promise<Paragraphs> {
  const segment = segmentAt(cursor, path, insight);
  const place = locate(cursor.sql, whole);
  const variants = !segment || segment.isLast ? await variantsOf(cursor, insight) : [];
  const sent = variants.flatMap(({ sql, described }) => {
    const placeholders = described.ok ? described.description.placeholders : [];
    const own = placeholders.filter(
      (one) => one.role !== "nullTest" && one.path.join(".") === cursor.sql.text.slice(path.start, path.end),
    );
    // The uses of one path can have different types.
    const here = own.filter(({ span }) => startsAt(sql, span, place));
    return (here.length > 0 ? here : own).map(({ type }) => code(type.display));
  });
  const types = distinct(segment?.declarations.map(({ use }) => typeText(use)) ?? []);
  return [
    segment && block("typescript", [`${segment.name}: ${types.join(" | ")}`]),
    sent.length > 0 && `Sent as ${distinct(sent).join(" or ")}.`,
  ];
}
