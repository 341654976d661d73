import { existsSync } from "node:fs";
import { isFolder, isInside } from "../files/paths.js";
import type { Runner } from "../pipeline/runner.js";
import { filesAt } from "../schema/watch-paths.js";

/**
 * What a bundler must watch besides its own modules: it knows nothing of the schema, or of imports of types. The
 * project's folder is left out, so that the bundler's own output never starts a build.
 */
export function watchListOf(runner: Runner): { files: string[]; folders: string[] } {
  const paths = runner.watchPaths.filter((file) => existsSync(file));
  const schemaFolders = runner.schemaPaths.filter(isFolder);
  return {
    files: [...paths.filter((file) => !isFolder(file)), ...schemaFolders.flatMap(filesAt)],
    folders: schemaFolders.filter((folder) => !isInside(folder, runner.root)),
  };
}
