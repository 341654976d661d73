import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import type { LoadPlan } from "../load-plan.js";
import type { Step } from "../script/step.js";

const generatorFolder = fileURLToPath(new URL("../..", import.meta.url));
let codeKey: string | undefined;

export function hashOf(parts: readonly (string | Buffer)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex").slice(0, 32);
}

/** A hash of all that can change a description. It leaves out comments between statements, and the files' paths. */
export function loadPlanKey(loadPlan: LoadPlan): string {
  return hashOf([setupKey(loadPlan), loadPlan.describePath, ...loadPlan.steps.map(contentOf)]);
}

/** For each end of a file: how many steps come before it, and a hash of all that decides the database there. */
export function prefixKeys(loadPlan: LoadPlan): { steps: number; key: string }[] {
  let parts = [setupKey(loadPlan)];
  return loadPlan.steps.flatMap((step, index) => {
    parts.push(contentOf(step));
    if (step.action !== "reset") return [];
    const key = hashOf(parts);
    parts = [key];
    return [{ steps: index + 1, key }];
  });
}

/** What decides the effect of every step. */
function setupKey({ modules, loadPath }: LoadPlan): string {
  codeKey ??= hashOf([
    ...["model", "schema", "sql"].flatMap(codeIn),
    ...["@electric-sql/pglite", "@electric-sql/pglite-pgvector", "libpg-query"].map(manifestOf),
  ]);
  return hashOf([codeKey, modules.join(), loadPath]);
}

function contentOf({ action, sql }: Step): string {
  return `${action} ${sql}`;
}

/** For an empty cluster, which depends only on PGlite and on the options that it was made with. */
export function clusterKey(options: readonly string[]): string {
  return hashOf([manifestOf("@electric-sql/pglite"), ...options]);
}

/** The code itself rather than sqlmap's version, which stays the same in a checkout or an install from git. */
function codeIn(stage: string): Buffer[] {
  const folder = path.join(generatorFolder, stage);
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => /(?<!\.d)\.[jt]s$/.test(name))
    .sort()
    .map((name) => readFileSync(path.join(folder, name)));
}

/** The package.json, which not all of them export. Each has its entry point one folder below it. */
function manifestOf(name: string): Buffer {
  return readFileSync(path.join(createRequire(import.meta.url).resolve(name), "../../package.json"));
}
