import { existsSync } from "node:fs";
import path from "node:path";
import { hash } from "../cache/hash.js";
import { ancestors, isFolder, isInside } from "../files/paths.js";
import { DiagnosticError } from "../model/diagnostic.js";
import type { CodeSettings, SchemaSettings, SourceSettings, WarningSettings } from "../model/settings.js";
import type { Config } from "./define.js";
import { evaluateConfig } from "./evaluate.js";
import { findConfigFile, findPackage, findRoot } from "./locate.js";
import { badValue, missingTsconfig, twoSchemaSources } from "./problems.js";

/** What the command's flags say. Paths are relative to `cwd`. */
export interface ProjectOptions {
  /** Default: the process's working folder. */
  cwd?: string | undefined;
  /** The config file. Default: `sqlmap.config.ts` or its like, if there is one. */
  config?: string | undefined;
  /** SQL files, globs or migration folders. It beats the config's `schema` and `database`. */
  schema?: string | readonly string[] | undefined;
  /** The URL of a live database. It beats the config's `schema` and `database`. */
  database?: string | undefined;
  /** Whether a warning fails the run. It beats the config's `strict`. */
  strict?: boolean | undefined;
}

export interface Settings {
  readonly source: SourceSettings;
  readonly schema: SchemaSettings;
  readonly code: CodeSettings;
  readonly warnings: WarningSettings;
}

/** `onConfigFile` is called with the config file and each file that it imports, also when they fail. */
export async function loadSettings(options: ProjectOptions, onConfigFile: (file: string) => void): Promise<Settings> {
  const cwd = path.resolve(options.cwd ?? "");
  const root = findRoot(cwd, options.config);
  const config = await loadConfig(findConfigFile(cwd, options.config), onConfigFile);
  return {
    source: {
      root,
      tsconfig: findTsconfig(root, config.tsconfig),
      ...(config.include !== undefined && { include: listOf(config.include) }),
      codecs: listOf(config.codecs).map((file) => path.resolve(root, file)),
    },
    schema: {
      root,
      ...schemaSource(options, config, cwd, root),
      ...(config.searchPath !== undefined && { searchPath: listOf(config.searchPath) }),
      extensions: listOf(config.extensions),
      ...(config.placeholders !== undefined && { placeholders: config.placeholders }),
      cacheDirectory: cacheDirectoryOf(root),
    },
    code: {
      ...(config.naming !== undefined && { naming: config.naming }),
      namingStrategies: config.namingStrategies ?? {},
      timestampZone: config.timestampZone ?? "utc",
      ...(config.runtime !== undefined && { runtime: path.resolve(root, config.runtime) }),
      ...(config.tables !== undefined && { tables: path.resolve(root, config.tables) }),
    },
    warnings: { strict: options.strict ?? config.strict ?? false, allowed: listOf(config.allowWarnings) },
  };
}

export async function loadConfig(file: string | undefined, onConfigFile: (file: string) => void): Promise<Config> {
  if (file === undefined) return {};
  onConfigFile(file);
  const { validateConfig } = await import("./validate.js");
  return validateConfig(await evaluateConfig(file, onConfigFile), file);
}

const listOf = (value: string | readonly string[] | undefined): string[] => [value ?? []].flat();

/** A config that is kept in a sub-folder uses the tsconfig of its package. */
function findTsconfig(root: string, configured: string | undefined): string {
  const top = findPackage(root) ?? root;
  const places =
    configured === undefined
      ? ancestors(root).filter((folder) => isInside(top, folder))
      : [path.resolve(root, configured)];
  const files = places.map((place) => (isFolder(place) ? path.join(place, "tsconfig.json") : place));
  const found = files.find((file) => existsSync(file));
  if (found === undefined) throw new DiagnosticError([missingTsconfig(files[0]!)]);
  return found;
}

function schemaSource(
  flags: ProjectOptions,
  config: Config,
  cwd: string,
  root: string,
): Pick<SchemaSettings, "schema" | "database"> {
  if (flags.schema !== undefined && flags.database !== undefined) throw new DiagnosticError([twoSchemaSources()]);
  // An unset shell variable must not quietly select another schema.
  if (flags.database === "")
    throw new DiagnosticError([
      badValue(undefined, "--database", "a URL, but it is empty", "--database postgres://localhost/app"),
    ]);
  if (listOf(flags.schema).includes(""))
    throw new DiagnosticError([badValue(undefined, "--schema", "a path, but it is empty", "--schema db/migrations")]);
  if (flags.schema !== undefined) return { schema: listOf(flags.schema).map((entry) => rebase(entry, cwd, root)) };
  const database = flags.database ?? config.database;
  if (database) return { database };
  return config.schema === undefined ? {} : { schema: listOf(config.schema) };
}

function rebase(pathOrGlob: string, cwd: string, root: string): string {
  if (cwd === root) return pathOrGlob;
  if (pathOrGlob.startsWith("!")) return `!${rebase(pathOrGlob.slice(1), cwd, root)}`;
  return path.relative(root, path.resolve(cwd, pathOrGlob)).replaceAll(path.sep, "/") || ".";
}

function cacheDirectoryOf(root: string): string {
  const home = findPackage(root) ?? root;
  return path.join(home, "node_modules", ".cache", "sqlmap", hash(path.relative(home, root)).slice(0, 12));
}
