import { HISTORY_TABLES } from "../../model/history-tables.js";
import { addedStep, type Step } from "./step.js";

const mention = new RegExp(
  String.raw`\b(table|exists|only|from|join|into|update|on|truncate|references|to)\s+(?:("?\w+"?)\.)?"?(${Object.keys(HISTORY_TABLES).join("|")})\b(?!"?\.)`,
  "gi",
);

/** The steps, with a history table created ahead of the first one that uses it, unless the files create it. */
export function withHistoryTables(steps: readonly Step[]): Step[] {
  const uses = new Map<string, { step: Step; schema: string | undefined; isCreation: boolean }[]>();
  for (const step of steps) {
    for (const { 2: schema, 3: name, index } of step.sql.matchAll(mention)) {
      const around = step.sql.slice(Math.max(index - 40, 0), index + 6);
      const isCreation = /\bcreate\s+(?:unlogged\s+)?table(?:\s+if\s+not\s+exists)?\s?$|\brename\s+to\s/i.test(around);
      const key = name!.toLowerCase();
      uses.set(key, [...(uses.get(key) ?? []), { step, schema, isCreation }]);
    }
  }
  const added = new Map<Step, Step[]>();
  for (const [name, all] of uses) {
    // A dump has its functions before the tables that they use.
    const first = all.find(({ step }) => !/^create (?:or replace )?(?:function|procedure) /.test(step.outline));
    const { step, schema } = all[0]!;
    const columns = first?.isCreation ? undefined : columnsOf(name, schema, step.location?.file ?? "");
    if (columns === undefined) continue;
    const ownSchema = /^"?(?:drizzle|supabase_migrations)"?$/.test(schema ?? "");
    const table = `create table if not exists ${schema ? `${schema}.` : ""}${name} (${columns})`;
    const sql = ownSchema ? `create schema if not exists ${schema}; ${table}` : table;
    added.set(step, [...(added.get(step) ?? []), { ...addedStep(sql), action: "try" }]);
  }
  return steps.flatMap((step) => [...(added.get(step) ?? []), step]);
}

/** Several tools share the name `schema_migrations`, and `schema_version` is tern's only among numbered files. */
function columnsOf(name: string, schema: string | undefined, file: string): string | undefined {
  if (name === "schema_version" && !/[\\/]\d+_[^\\/]*$/.test(file)) return undefined;
  if (name !== "schema_migrations") return HISTORY_TABLES[name];
  if (schema?.includes("supabase_migrations")) return "version text primary key, statements text[], name text";
  return file.endsWith(".up.sql") ? "version bigint primary key, dirty boolean not null" : HISTORY_TABLES[name];
}
