import type { ListedRelation, SchemaListing } from "../../model/listing.js";
import type { Insight } from "../../run/insight.js";
import type { Cursor } from "../context.js";
import { entriesAt, type Entry } from "../names/results.js";
import type { ColumnSubject } from "../names/subject.js";
import { columnsOf, findRelation } from "../scope/columns.js";
import type { FromItem } from "../scope/items.js";
import { lastName, type Term } from "../scope/terms.js";
import { probeColumn } from "./probe.js";
import { block, code, distinct, fillsText, nullText, type Paragraphs, plain } from "./wording.js";

const ONLY_LABEL = /^\s*(?:(?:as\b\s*)?(?:"(?:[^"]|"")*"|(?!isnull$|notnull$)[\p{L}\w$]+))?$/iu;

export async function columnHover(cursor: Cursor, subject: ColumnSubject, insight: Insight): Promise<Paragraphs> {
  const { term, sources } = subject;
  const entries = await entriesAt(cursor, term, insight);
  const isResult = entries.length > 0 && entries.every(({ before, after }) => before === "" && ONLY_LABEL.test(after));
  const results = isResult ? entries.flatMap((entry) => entry.results) : [];

  const probed = !isResult && insight.describer && (await probeColumn(cursor.sql.text, subject, insight.describer));
  const described = probed ? [probed] : results.map(({ column }) => column);
  const origins = sources.flatMap(({ column }) => column.origin ?? []);
  // The listing has the length of a varchar, but a UNION or USING may have changed the type.
  const listed = sources.length === 1 && sources[0]!.item.relation ? origins[0] : undefined;
  const type = listed?.column.type ?? distinct(described.map(({ type }) => type.display)).join(" | ");
  if (!type && sources.length === 0) return [];
  const isPlainlyNullable = described.length === 0 && listed?.relation.kind === "table" && !listed.column.notNull;
  const fills = fillsText(entries.flatMap((entry) => entry.results).flatMap(({ takers }) => takers));
  const homes = origins.map(({ relation, column }) => code(`${relationName(relation)}.${column.name}`));
  return [
    block("sql", [`${lastName(term)} ${type}`.trimEnd()]),
    homes.length > 0 && `From ${distinct(homes).join(" and ")}.`,
    ...distinct(origins.map(({ column }) => plain(column.comment ?? ""))),
    isPlainlyNullable ? "The column has no NOT NULL constraint." : nullText(described.map((one) => one.nullability)),
    // The entry's own nullability could be taken for the column's.
    isResult ? fills : fills?.replace("Fills", "Its entry fills"),
  ];
}

/** About the whole select-list entry that a call is part of. */
export function entryText(entries: readonly Entry[]): string | undefined {
  const results = entries.flatMap((entry) => entry.results);
  if (results.length === 0 || results.some(({ column }) => column.form === "star")) return undefined;
  const sentences = [
    `The entry is ${distinct(results.map(({ column }) => code(column.type.display))).join(" or ")}.`,
    nullText(results.map(({ column }) => column.nullability)),
    fillsText(results.flatMap(({ takers }) => takers)),
  ];
  return sentences.filter(Boolean).join(" ");
}

export function labelHover(entries: readonly Entry[]): Paragraphs {
  const results = entries.flatMap((entry) => entry.results);
  if (results.length === 0) return [];
  return [
    block("sql", distinct(results.map(({ column }) => `${column.label} ${column.type.display}`))),
    nullText(results.map(({ column }) => column.nullability)),
    fillsText(results.flatMap(({ takers }) => takers)),
  ];
}

export async function starHover(cursor: Cursor, term: Term, insight: Insight): Promise<Paragraphs> {
  const entries = await entriesAt(cursor, term, insight);
  const results = entries.flatMap((entry) => entry.results).filter(({ column }) => column.form === "star");
  if (results.length === 0 || entries.some(({ before }) => before !== "")) return [];
  const rows = results.map(({ column: { source, type, nullability }, takers }) => {
    const nulls = /^(?:Can|May) be NULL/.exec(nullText([nullability]) ?? "")?.[0].replace(/^./, (c) => c.toLowerCase());
    const names = distinct(takers.map(({ name, property }) => (property ? code(name) : name))).join(", ");
    return `- ${code(source)} ${plain(type.display)}${nulls ? `, ${nulls}` : ""}${names && ` → ${names}`}`;
  });
  return [distinct(rows).join("\n")];
}

export function relationHover(relation: ListedRelation, alias?: string): Paragraphs {
  const { kind, name, comment, columns } = relation;
  const head = `${kind} ${relationName(relation)}${alias && alias !== name ? ` as ${alias}` : ""}`;
  // An outer join can make any column of a FROM item NULL, so only the table itself shows its constraints.
  const lines = columns.map(({ name, type, notNull }) => `${name} ${type}${notNull && !alias ? " not null" : ""}`);
  return [columnList(head, lines), comment && plain(comment)];
}

export function itemHover(item: FromItem, listing: SchemaListing): Paragraphs {
  const relation = item.relation && item.columnNames.length === 0 && findRelation(item.relation, listing);
  if (relation) return relationHover(relation, item.alias);
  const lines = columnsOf(item, listing).map(({ name, origin }) =>
    `${name || "?column?"} ${origin?.column.type ?? ""}`.trimEnd(),
  );
  return lines.length > 0 ? [columnList(item.alias ?? "", lines)] : [];
}

function columnList(head: string, lines: readonly string[]): string {
  return block("sql", [`${head} (`, lines.map((line) => `  ${line}`).join(",\n"), ")"]);
}

function relationName({ schema, name, isVisible }: ListedRelation): string {
  return isVisible ? name : `${schema}.${name}`;
}
