import { addedStep, createsSchema, type Step } from "./step.js";
import { platformSchemas } from "./supabase-schemas.js";

const creation = /^create (?:or replace )?(\w+) (?:if not exists )?(\w+|"[a-z_\d]+") \. /;

/**
 * The steps, with a schema created where they fill one that none creates: a migration tool makes the schema that it is
 * pointed at. One table alone is more likely a misspelling, which stays an error.
 */
export function withImpliedSchemas(steps: readonly Step[]): Step[] {
  const schemas = new Map<string, { first: Step; tables: number }>();
  for (const step of steps) {
    const [, kind, schema] = creation.exec(step.outline)?.map((word) => word.replaceAll('"', "")) ?? [];
    if (schema === undefined || /^(?:public$|pg_)/.test(schema)) continue;
    if (!schemas.has(schema)) schemas.set(schema, { first: step, tables: 0 });
    if (kind === "table") schemas.get(schema)!.tables++;
  }
  const added = new Map<Step, Step>();
  for (const [schema, { first, tables }] of schemas) {
    // Supabase's schemas are left to its stand-ins, unless the files define their own `auth.users`.
    const isPlatform = Object.hasOwn(platformSchemas, schema) && !(schema === "auth" && steps.some(createsOwnUsers));
    if (tables < 2 || isPlatform || createsSchema(steps, schema)) continue;
    const sql = `create schema if not exists "${schema}"`;
    added.set(first, { ...addedStep(sql), outline: sql });
  }
  return steps.flatMap((step) => (added.has(step) ? [added.get(step)!, step] : step));
}

function createsOwnUsers({ outline }: Step): boolean {
  return /^create table "?auth"? \. "?users"? /.test(outline);
}
