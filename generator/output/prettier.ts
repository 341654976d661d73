import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type * as PrettierModule from "prettier";
import { ancestors, namesIn } from "../files/paths.js";

export type Prettier = Pick<typeof PrettierModule, "version" | "format" | "resolveConfig" | "clearConfigCache">;

export const isPrettierSettings = (file: string): boolean =>
  /^(\.editorconfig|\.prettierrc(\.\w+)?|prettier\.config\.\w+|package\.(json|yaml))$/.test(path.basename(file));

/** The project's own Prettier, so that its format check agrees with the output; else the one that sqlmap comes with. */
export async function loadPrettier(root: string): Promise<Prettier> {
  const own = await importFrom(root).catch(() => undefined);
  // An older one cannot parse today's TypeScript.
  return own && Number.parseFloat(own.version) >= 2.8 ? own : import("prettier");
}

async function importFrom(root: string): Promise<Prettier> {
  const file = createRequire(path.join(root, "package.json")).resolve("prettier");
  return ((await import(pathToFileURL(file).href)) as { default: Prettier }).default;
}

/** The files that can hold settings for these ones. */
export function settingsFilesFor(files: readonly string[]): string[] {
  const folders = new Set(files.flatMap((file) => ancestors(path.dirname(file))));
  return [...folders].flatMap((folder) =>
    namesIn(folder)
      .filter(isPrettierSettings)
      .map((name) => path.join(folder, name)),
  );
}

export async function optionsFor(prettier: Prettier, file: string): Promise<PrettierModule.Options> {
  const configured = await prettier.resolveConfig(file, { editorconfig: true });
  return { ...configured, filepath: file, parser: "typescript", requirePragma: false, insertPragma: false };
}

export async function format(prettier: Prettier, code: string, options: PrettierModule.Options): Promise<string> {
  const text = await prettier.format(code, options);
  // A plugin that sorts imports may have moved the header and the directives, which must stay first.
  const lines = text.split(/(?<=\n)/);
  const comments = code.slice(0, code.indexOf("\n\n")).split("\n");
  const top = comments.map((comment) => lines.findIndex((line) => line.trimEnd() === comment));
  return [...top.map((index) => lines[index]), ...lines.filter((_, index) => !top.includes(index))].join("");
}
