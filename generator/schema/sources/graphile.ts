import { existsSync } from "node:fs";
import path from "node:path";
import { readSchemaFile } from "../script/file.js";
import { filesOf } from "./entries.js";
import type { Layout } from "./layout.js";
import { inNumberOrder } from "./order.js";
import { leftOut } from "./problems.js";

/** What a `.gmrc` says in plain strings. It is JSON5 or JavaScript, and is never run. */
export interface GraphileProject {
  readonly folder: string;
  readonly afterReset: readonly string[];
  readonly searchPath: string | undefined;
  readonly placeholders: readonly (readonly [string, string])[];
}

export function graphileConfigOf(folder: string): string | undefined {
  return [".gmrc", ".gmrc.js", ".gmrc.cjs"].map((name) => path.join(folder, "..", name)).find(existsSync);
}

/** `folder` is the one that holds `committed` and the current migration. */
export function graphileProjectIn(folder: string): GraphileProject | undefined {
  const has = (name: string): boolean => existsSync(path.join(folder, name));
  if (!["committed", "current", "current.sql"].some(has)) return undefined;
  const configFile = graphileConfigOf(folder);
  const committed = (): string[] => filesOf({ kind: "glob", path: folder, pattern: "committed/000001*.sql" });
  if (configFile === undefined && committed().length === 0) return undefined;
  const config = (configFile ? readSchemaFile(configFile) : "").replace(
    /("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')|\/\/.*|\/\*[^]*?\*\//g,
    "$1",
  );
  const actions = /\bafterReset["']?\s*:\s*(\[[^\]]*|.*)/.exec(config)?.[1] ?? "";
  const placeholders = [...config.matchAll(/["']:(\w+)["']\s*:\s*(["'])(?!!ENV)(.*?)\2/g)];
  return {
    folder,
    afterReset: [...actions.matchAll(/["']!?([^\s"']+\.sql)["']/g)].map((match) => path.resolve(folder, match[1]!)),
    searchPath: /\bsearch_path["']?\s*:\s*(["'])([\w, ]+)\1/.exec(config)?.[2],
    placeholders: placeholders.map((match) => [match[1]!, match[3]!]),
  };
}

export function graphileProjectOf(file: string): GraphileProject | undefined {
  const folder = path.dirname(file);
  return graphileProjectIn(folder) ?? graphileProjectIn(path.dirname(folder));
}

/** Fixtures apply only where a migration includes them, and the other files at the top are hooks. */
export const graphileMigrate: Layout = (files, folder) => {
  const project = graphileProjectIn(folder);
  if (!project) return undefined;
  const partOf = (file: string): string => path.relative(folder, file).split(path.sep)[0]!;
  const parts = ["committed", "current", "current.sql"];
  const inPart = (part: string): string[] => files.filter((file) => partOf(file) === part);
  const applied = [
    ...project.afterReset.filter((file) => files.includes(file)),
    ...parts.flatMap((part) => inNumberOrder(inPart(part), String)),
  ];
  const others = files.filter((file) => !applied.includes(file) && partOf(file) !== "fixtures");
  const reason = "graphile-migrate's schema is afterReset, the committed migrations and the current one";
  return { files: applied, warnings: leftOut(others, folder, reason) };
};
