import { comparisonEntries, isCitext } from "../model/comparisons.js";
import type { Comparisons, ResultColumn } from "../model/description.js";
import { quote } from "../sql/identifiers.js";
import type { Engine } from "./engine.js";

/** Marks where entries are added to the select list. No statement can contain a NUL. */
export const MARK = "\0";

/** The columns under a nondeterministic collation that refer to a key, and are none themselves. */
const LOOSE_REFERENCES = `
  select a.attrelid as "tableId", a.attnum as "columnId"
  from pg_catalog.pg_collation c
  join pg_catalog.pg_attribute a on a.attcollation = c.oid
  join pg_catalog.pg_constraint f on f.conrelid = a.attrelid and f.contype = 'f' and a.attnum = any (f.conkey)
  where not c.collisdeterministic and not exists (
    select from pg_catalog.pg_index i
    where i.indrelid = a.attrelid and i.indisunique and i.indnkeyatts = 1 and i.indkey[0] = a.attnum
  )`;

/** What citext's own equality compares, whatever the column's collation. */
function lowered(reference: string): string {
  return `pg_catalog.lower(${reference}::text collate "default")`;
}

/**
 * Finds a way to select the citext columns once more, lower-cased by the server. `withEntries` adds text to the select
 * list, whose labels are `labels`.
 */
export async function comparisons(
  engine: Engine,
  columns: readonly ResultColumn[],
  labels: readonly string[],
  withEntries: (text: string) => string,
): Promise<Comparisons | undefined> {
  const wanted = [...columns.keys()].filter((index) => isCitext(columns[index]!.type));
  if (wanted.length === 0) return undefined;
  const named = wanted.filter((index) => columns[index]!.items.length > 0);
  const appended = around(withEntries(MARK), named, (index) => columns[index]!.source.split(".").map(quote).join("."));
  // An expression, or a column of a set operation, can be named only from outside.
  const names = labels.map((_, index) => `c${index}`);
  const entries = labels.map((label, index) => `${names[index]} as ${quote(label)}`);
  const outer = `with result (${names.join(", ")}) as (\n${withEntries("")}\n) select ${entries.join(", ")}${MARK} from result`;
  const wrapped = around(outer, wanted, (index) => names[index]!);
  for (const way of named.length === wanted.length ? [appended, wrapped] : [wrapped, appended]) {
    const added = Object.values(way.expressions);
    const answer = await engine.describe(way.before + comparisonEntries(added) + way.after);
    if (answer.ok && answer.fields.length === labels.length + added.length) return way;
  }
  return undefined;
}

function around(sql: string, indexes: readonly number[], referenceTo: (index: number) => string): Comparisons {
  const [before = "", after = ""] = sql.split(MARK);
  const expressions = Object.fromEntries(indexes.map((index) => [index, lowered(referenceTo(index))]));
  return { before, after, expressions };
}

const looseReferences = new WeakMap<Engine, Promise<{ tableId: number; columnId: number }[]>>();

export async function looselyCollated(engine: Engine, sql: string): Promise<number[]> {
  if (!looseReferences.has(engine)) looseReferences.set(engine, engine.query(LOOSE_REFERENCES));
  const loose = await looseReferences.get(engine)!;
  const answer = loose.length > 0 ? await engine.describe(sql) : undefined;
  return (answer?.ok ? answer.fields : []).flatMap((field, index) =>
    loose.some(({ tableId, columnId }) => field.tableId === tableId && field.columnId === columnId) ? [index] : [],
  );
}
