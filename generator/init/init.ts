import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { CONFIG_NAMES, findPackage } from "../config/locate.js";
import { ProjectFiles } from "../config/project-files.js";
import { loadConfig } from "../config/settings.js";
import { ancestors, filesIn, isFolder, pathFrom } from "../files/paths.js";
import { defaultPlaces, holdsSchema } from "../schema/sources/defaults.js";
import { configText, GREETING_DAO, MOVIE_DAO, MOVIE_SCHEMA, PACKAGE_JSON, tsconfigText } from "./samples.js";

const EXAMPLE = "example-dao.ts";

/**
 * Adds what a project lacks for a first `generate`. `onFile` is called with each file, and whether it was there
 * already.
 */
export async function initProject(root: string, onFile: (name: string, existed: boolean) => void): Promise<void> {
  const add = (name: string, text: string): void => onFile(name, !create(path.join(root, name), text));
  const [configFile] = filesIn(root, CONFIG_NAMES);
  const config = await loadConfig(configFile, () => {});
  if (findPackage(root) === undefined) add("package.json", PACKAGE_JSON);
  if (config.tsconfig === undefined) add("tsconfig.json", tsconfigText(hasPackage(root, "@types/node")));

  const schemaPlace = defaultPlaces.find((place) => holdsSchema(root, place));
  const needsSchema = schemaPlace === undefined && config.schema === undefined && !("database" in config);
  if (needsSchema) add("schema.sql", MOVIE_SCHEMA);
  else if (schemaPlace !== undefined) onFile(schemaPlace, true);

  const tsconfig = path.resolve(root, config.tsconfig ?? "tsconfig.json");
  const projectFiles = new ProjectFiles({
    root,
    tsconfig,
    codecs: [],
    ...(config.include && { include: [config.include].flat() }),
  });
  const folder = folderForExample(root, projectFiles);
  add(pathFrom(root, path.resolve(root, folder ?? "src", EXAMPLE)), needsSchema ? MOVIE_DAO : GREETING_DAO);

  // A config that the project compiles would be emitted with it, or would lie outside its rootDir.
  const name = projectFiles.includes(path.join(root, "sqlmap.config.ts")) ? "sqlmap.config.json" : "sqlmap.config.ts";
  const entries = {
    schema: schemaPlace ?? "schema.sql",
    ...(folder === undefined && { include: "src/**/*.ts" }),
    strict: true,
  };
  if (configFile) onFile(path.basename(configFile), true);
  else add(name, configText(name, entries));
}

function create(file: string, text: string): boolean {
  if (existsSync(file)) return false;
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text, { flag: "wx" });
  return true;
}

function hasPackage(root: string, name: string): boolean {
  return ancestors(root).some((folder) => isFolder(path.join(folder, "node_modules", name)));
}

/** A folder in which the project would see a new file; nothing if its tsconfig lists each file by name. */
function folderForExample(root: string, projectFiles: ProjectFiles): string | undefined {
  const src = path.join(root, "src");
  const rootDirs = projectFiles.tsconfigs.flatMap(({ path: file, config }) => {
    const rootDir = config.compilerOptions?.rootDir;
    return rootDir === undefined ? [] : [path.resolve(file, "..", rootDir)];
  });
  const candidates = [...rootDirs.filter((folder) => folder !== root), src, ...projectFiles.namedFolders];
  return candidates.find((folder) => projectFiles.includes(path.join(folder, EXAMPLE)));
}
