import { existsSync } from "node:fs";
import path from "node:path";
import { ancestors, filesIn, isFolder } from "../files/paths.js";
import { DiagnosticError } from "../model/diagnostic.js";
import { missingConfig, severalConfigs } from "./problems.js";

export const CONFIG_NAMES = ["ts", "mts", "cts", "js", "mjs", "cjs", "json"].map((ending) => `sqlmap.config.${ending}`);
const PROJECT_MARKS = [...CONFIG_NAMES, "tsconfig.json", "package.json", "schema.sql"];

export function looksLikeProject(folder: string): boolean {
  return filesIn(folder, PROJECT_MARKS).length > 0;
}

/** The folder of the config that was named, or else the nearest one that looks like a project. */
export function findRoot(cwd: string, config: string | undefined): string {
  if (config !== undefined) return path.dirname(path.resolve(cwd, config));
  return ancestors(cwd).find(looksLikeProject) ?? cwd;
}

export function findConfigFile(cwd: string, config: string | undefined): string | undefined {
  if (config !== undefined) {
    const file = path.resolve(cwd, config);
    if (!existsSync(file) || isFolder(file)) throw new DiagnosticError([missingConfig(file)]);
    return file;
  }
  const found = filesIn(findRoot(cwd, config), CONFIG_NAMES);
  if (found.length > 1) throw new DiagnosticError([severalConfigs(found)]);
  return found[0];
}

/** The folder of the nearest package.json. */
export function findPackage(folder: string): string | undefined {
  return ancestors(folder).find((above) => existsSync(path.join(above, "package.json")));
}
