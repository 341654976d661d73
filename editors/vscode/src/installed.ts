import { existsSync, readFileSync } from "node:fs";
import path from "node:path";

/**
 * The script of the `sqlmap` command in the nearest `node_modules`. Node's own resolution would also look in global
 * folders, and would remember a version that has since been replaced.
 */
export function installedCommand(folder: string): string | undefined {
  const manifest = path.join(folder, "node_modules", "sqlmap", "package.json");
  if (!existsSync(manifest))
    return folder === path.dirname(folder) ? undefined : installedCommand(path.dirname(folder));
  const { bin, dependencies } = JSON.parse(readFileSync(manifest, "utf8"));
  // Releases before the language server would fail at every start.
  return dependencies?.["vscode-languageserver"] && path.resolve(path.dirname(manifest), bin.sqlmap);
}
