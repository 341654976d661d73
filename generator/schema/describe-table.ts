import type { TableResult } from "../model/description.js";
import type { PgType } from "../model/pg-type.js";
import type { QualifiedName } from "../sql/catalog.js";
import { nameOf, quote } from "../sql/identifiers.js";
import { loadParser } from "../sql/parser.js";
import { notCopyable, unknownTable } from "../sql/problems.js";
import { mayFill } from "../sql/writes/triggers.js";
import type { CatalogReader } from "./catalog.js";
import { suggestTable } from "./describe-refusal.js";

export async function describeTable(
  reader: CatalogReader,
  typeOf: (id: number) => Promise<PgType>,
  text: string,
): Promise<TableResult> {
  const name = await parseName(text);
  const relation = name && (await reader.relation(name));
  if (!relation) return { ok: false, problem: unknownTable(text, await suggestTable(reader, name ?? [text])) };
  // COPY loads a view only through an INSTEAD OF trigger.
  const { kind, rewritesRows } = relation;
  if (kind === "materialized" || kind === "other" || (kind === "view" && !rewritesRows))
    return { ok: false, problem: notCopyable(text) };
  const columns = await Promise.all(
    relation.columns.map(async ({ name, typeId, notNull, hasDefault, generated }) => ({
      name,
      type: await typeOf(typeId),
      // A trigger may replace the NULL before the constraint sees it.
      notNull: notNull && !mayFill(relation, name, "insert", []),
      hasDefault,
      generated,
    })),
  );
  return { ok: true, sqlName: name.map(quote).join("."), columns };
}

async function parseName(text: string): Promise<QualifiedName | undefined> {
  const tokens = (await loadParser()).scan(text) ?? [];
  const words =
    tokens.length === 1 ? tokens : tokens.length === 3 && tokens[1]!.text === "." ? [tokens[0]!, tokens[2]!] : [];
  return words.length > 0 && words.every(({ kind }) => kind === "name" || kind === "reserved")
    ? words.map(nameOf)
    : undefined;
}
