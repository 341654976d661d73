import path from "node:path";
import { addedStep, createsSchema, type Step } from "./step.js";
import { platformSchemas } from "./supabase-schemas.js";

/** Services of the platform, which its dumps switch on and its migrations set up, but which define no user's table. */
const platformService = [
  /^(?:create|drop|alter) extension (?:if (?:not )?exists )?"?(?:pg_graphql|pg_net|pgsodium|supabase_vault|pgjwt|pg_cron|pgaudit|hypopg|index_advisor|plpgsql_check)\b/,
  /^select "?(?:cron|vault|net)"? \./,
];

const platformUse = /\bauth"?\."?(?:users|uid|jwt)\b/i;

export const supabaseSearchPath = ["public", "extensions"];

/** By where the files are, or by their use of an `auth` schema that they do not create. */
export function isSupabase(files: readonly string[], steps: readonly Step[]): boolean {
  const inItsFolder = (file: string): boolean =>
    /\/supabase\/(?:migrations|schemas)\//.test(file.replaceAll(path.sep, "/"));
  return files.some(inItsFolder) || (!createsSchema(steps, "auth") && steps.some(({ sql }) => platformUse.test(sql)));
}

/** The steps, after those that make the platform's schemas. A schema that they define themselves is left to them. */
export function onSupabase(steps: readonly Step[]): Step[] {
  const names = Object.keys(platformSchemas).filter((name) => !definesPlatformSchema(steps, name));
  const platform = names.map((name) => addedStep(`create schema if not exists ${name}; ${platformSchemas[name]}`));
  const upkeep = names.map(upkeepOf);
  const lenient = (step: Step): Step =>
    step.action === "run" && upkeep.some((pattern) => pattern.test(step.outline)) ? { ...step, action: "try" } : step;
  const isService = ({ outline }: Step): boolean => platformService.some((pattern) => pattern.test(outline));
  return [...platform, ...steps.filter((step) => !isService(step)).map(lenient)];
}

/** `supabase db pull` records the platform's own upgrades, which touch much that the stubs lack. */
function upkeepOf(schema: string): RegExp {
  const starts = [
    String.raw`(?:alter|drop) \w+ (?:if exists )?(?:only )?`,
    String.raw`(?:drop (?:trigger|policy)|create (?:or replace |unique )?(?:trigger|index)) .* on (?:only )?`,
  ];
  return new RegExp(String.raw`^(?:${starts.join("|")})"?${schema}"? \.`);
}

/** Dumps often say CREATE SCHEMA IF NOT EXISTS for a schema that they leave to the platform. */
function definesPlatformSchema(steps: readonly Step[], name: string): boolean {
  const has = (pattern: string): boolean => {
    const start = new RegExp(`^create ${pattern}`);
    return steps.some(({ outline }) => start.test(outline));
  };
  return (
    has(`schema "?${name}"?(?: |$)`) || (createsSchema(steps, name) && has(`table (?:if not exists )?"?${name}"? \\.`))
  );
}
