import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { Step } from "../script/step.js";

const contrib = "@electric-sql/pglite/contrib";

/** Extensions whose files come in a module of another name. */
const otherModules: Readonly<Record<string, readonly string[]>> = {
  plpgsql: [],
  vector: ["@electric-sql/pglite-pgvector"],
  "uuid-ossp": [`${contrib}/uuid_ossp`],
  earthdistance: [`${contrib}/cube`, `${contrib}/earthdistance`],
  autoinc: [`${contrib}/moddatetime`],
  insert_username: [`${contrib}/moddatetime`],
  refint: [`${contrib}/moddatetime`],
};

/** The modules to load for each extension that the embedded database has. Finding them loads none. */
export function bundledExtensions(): Map<string, readonly string[]> {
  const folder = path.dirname(createRequire(import.meta.url).resolve(`${contrib}/citext`));
  const names = readdirSync(folder).flatMap((file) => /^(?!uuid_ossp)\w+(?=\.js$)/.exec(file) ?? []);
  return new Map([...names.map((name) => [name, [`${contrib}/${name}`]] as const), ...Object.entries(otherModules)]);
}

/** The extensions that the steps create and the embedded database lacks, each with the first step that does. */
export function missingExtensionsIn(steps: readonly Step[]): Map<string, Step> {
  const creation = /\bcreate\s+extension\s+(?:if\s+not\s+exists\s+)?(?!\s|if\s)(?:"([^"%']+)"|(\w+))/gi;
  const missing = new Map<string, Step>();
  let bundled: Map<string, unknown> | undefined;
  for (const step of steps) {
    if (!/^(?:create extension |do |$)/.test(step.outline)) continue;
    for (const [, quoted, bare] of step.sql.replace(/--.*/g, "").matchAll(creation)) {
      const name = quoted ?? bare!.toLowerCase();
      if (!(bundled ??= bundledExtensions()).has(name) && !missing.has(name)) missing.set(name, step);
    }
  }
  return missing;
}
