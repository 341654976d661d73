// Many projects install their extensions when they set up a server, so no migration creates them.
import type { Step } from "../script/step.js";
import { withoutStrings } from "../script/tokens.js";

/** How the objects of commonly preinstalled extensions are named. */
const members: Readonly<Record<string, string>> = {
  postgis: String.raw`geometry|geography|st_\w+|addgeometrycolumn`,
  timescaledb: "create_hypertable|time_bucket",
  "uuid-ossp": String.raw`uuid_generate_\w+`,
  pgcrypto: String.raw`crypt|gen_salt|digest|hmac|gen_random_bytes|pgp_\w+`,
  pg_trgm: "gin_trgm_ops|gist_trgm_ops|similarity",
  ...Object.fromEntries(["citext", "hstore", "ltree", "vector", "unaccent"].map((name) => [name, name])),
};

const member = `(${Object.values(members).join("|")})`;
const mention = new RegExp(String.raw`\b${member}\b`, "i");
const typeName = "(geometry|geography|citext|hstore|ltree|vector)";
const keyword = "add|alter|drop|column|constraint|like|not|select|distinct|in|out|inout|variadic";
const columnName = String.raw`(?:[(,]|\badd(?: column)?) ?(?!(?:${keyword})\b)\w+ `;

/** A call, an operator class, or a column's type. The bare word may be a column's name. */
const use = new RegExp(
  String.raw`\b${member} ?\(|\b(\w+_trgm_ops)\b|${columnName}(?:public\.)?${typeName}\b(?! ?\.)`,
  "g",
);

/** Statements that PostgreSQL resolves as it runs them. */
const resolvesNames = /^(?:select |(?:create|alter) (?:\w+ )*?(?:table|index|domain|function) )/;

export function extensionWith(name: string): string | undefined {
  return Object.keys(members).find((extension) => new RegExp(`^(?:${members[extension]})$`).test(name));
}

export interface ImpliedExtension {
  readonly extension: string;
  /** The first of its objects that the schema uses, and where. */
  readonly name: string;
  readonly step: Step;
}

/** The extensions whose objects the steps use, though they define no such object and `present` lacks the extension. */
export function impliedExtensions(steps: readonly Step[], present: readonly string[]): ImpliedExtension[] {
  const implied = new Map<string, ImpliedExtension>();
  const judged = new Set<string>();
  for (const step of steps) {
    if (!resolvesNames.test(step.outline) || !mention.test(step.sql)) continue;
    const code = withoutStrings(step.sql).toLowerCase().replaceAll('"', "").replace(/\s+/g, " ");
    for (const match of code.matchAll(use)) {
      const name = match.slice(1).join("");
      const extension = judged.has(name) ? undefined : extensionWith(name);
      judged.add(name);
      if (extension === undefined || implied.has(extension) || present.includes(extension)) continue;
      if (!defines(steps, name)) implied.set(extension, { extension, name, step });
    }
  }
  return [...implied.values()];
}

/** Reads the text, since a DO block may hold the definition. */
function defines(steps: readonly Step[], name: string): boolean {
  const lead = String.raw`type|domain|table|view|function|procedure|aggregate|exists|to`;
  const definition = new RegExp(String.raw`\b(?:${lead})\s+(?:"?\w+"?\.)?"?${name}\b`, "i");
  return steps.some(({ sql }) => definition.test(sql));
}
