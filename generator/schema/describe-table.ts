import type { TableResult } from "../model/description.js";
import type { PgType } from "../model/pg-type.js";
import type { WritableColumn } from "../model/whole-objects.js";
import type { QualifiedName, Relation } from "../sql/catalog.js";
import { nameOf, quote, spellPath } from "../sql/identifiers.js";
import { loadParser } from "../sql/parser.js";
import { notCopyable, unknownTable } from "../sql/problems.js";
import { targetColumns } from "../sql/writes/target.js";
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
  const writable = await writableColumns(reader, relation);
  // COPY loads a view only through an INSTEAD OF trigger.
  const { kind, rewritesRows } = relation;
  if (kind === "materialized" || kind === "other" || (kind === "view" && !rewritesRows))
    return { ok: false, problem: notCopyable(text), writable };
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
  return { ok: true, sqlName: name.map(quote).join("."), columns, writable };
}

async function writableColumns(reader: CatalogReader, relation: Relation): Promise<WritableColumn[]> {
  const parser = await loadParser();
  const catalog = await reader.catalogFor(relation.definition ?? { List: {} });
  // Where a rule or a trigger takes over one command, the other may still reach the table.
  const [inserted, updated] = (["insert", "update"] as const).map((command) =>
    targetColumns(catalog, relation, command, []),
  );
  return relation.columns.map((own) => {
    const { name } = own;
    const [onInsert, onUpdate] = [inserted!, updated!].map((columns) => columns.find((one) => one.name === name));
    const { table, stored } = onUpdate ?? { table: relation, stored: own };
    const key = table.uniqueKeys.find(({ isPrimary, columns }) => isPrimary && columns.includes(stored.name));
    return {
      name,
      sqlName: spellPath(parser, [name]),
      generated: onInsert?.stored.generated ?? own.generated,
      isFilled: !onInsert || onInsert.hasDefault || onInsert.mayBeFilled || onInsert.stored.generated,
      notNull: onInsert?.stored.notNull ?? false,
      isArray: own.category === "array",
      primaryKey: key?.name,
      firesTrigger: table.triggerColumns.includes(stored.name) || relation.triggerColumns.includes(name),
    };
  });
}

async function parseName(text: string): Promise<QualifiedName | undefined> {
  const tokens = (await loadParser()).scan(text) ?? [];
  const words =
    tokens.length === 1 ? tokens : tokens.length === 3 && tokens[1]!.text === "." ? [tokens[0]!, tokens[2]!] : [];
  return words.length > 0 && words.every(({ kind }) => kind === "name" || kind === "reserved")
    ? words.map(nameOf)
    : undefined;
}
