import { existsSync } from "node:fs";
import path from "node:path";
import { readSchemaFile } from "../script/file.js";
import { type Entry, filesOf } from "./entries.js";
import { missingDeployScript } from "./problems.js";

export interface SqitchProject {
  readonly plan: string;
  readonly deployFolder: string;
  readonly extension: string;
}

export function isSqitchFile(file: string): boolean {
  return /^sqitch\.(?:plan|conf)$/.test(path.basename(file));
}

/** The project that an entry means by naming its plan, its config, its folder or its deploy folder. */
export function sqitchProjectOf(entry: Entry): SqitchProject | undefined {
  if (entry.kind === "missing") return undefined;
  if (entry.kind === "file") return isSqitchFile(entry.path) ? projectIn(path.dirname(entry.path)) : undefined;
  const above = projectIn(path.dirname(entry.path));
  return above?.deployFolder === entry.path ? above : projectIn(entry.path);
}

function projectIn(folder: string): SqitchProject | undefined {
  const configFile = path.join(folder, "sqitch.conf");
  const config = existsSync(configFile) ? readSchemaFile(configFile) : "";
  const sections = config.split(/^(?=[ \t]*\[)/m).filter((text) => /^\s*\[(?:core|engine "pg")\]/.test(text));
  const setting = (name: string): string | undefined =>
    [...sections.join("").matchAll(new RegExp(String.raw`^\s*${name}[ \t]*=[ \t]*"?([^\s"]+)`, "gm"))].at(-1)?.[1];
  const top = setting("top_dir") ?? ".";
  const plan = path.resolve(folder, setting("plan_file") ?? path.join(top, "sqitch.plan"));
  const deployFolder = path.resolve(folder, setting("deploy_dir") ?? path.join(top, "deploy"));
  return existsSync(plan) ? { plan, deployFolder, extension: setting("extension") ?? "sql" } : undefined;
}

/** In the plan's order, after those of the projects in its subfolders that it requires. */
export function deployScripts(project: SqitchProject): string[] {
  const text = readSchemaFile(project.plan);
  const names = text.split("\n").flatMap((line) => /^\s*(?:\+\s*)?([^\s%#[-][^\s[]*)/.exec(line)?.[1] ?? []);
  const scripts = names.flatMap((name, index) => {
    if (name.startsWith("@")) return [];
    // A change that is reworked later keeps its script under one of the tags in between.
    const reworked = names.indexOf(name, index + 1);
    const tags = reworked < 0 ? [""] : names.slice(index, reworked).filter((other) => other.startsWith("@"));
    const candidates = tags.map((tag) => path.join(project.deployFolder, `${name}${tag}.${project.extension}`));
    const script = candidates.findLast((file) => existsSync(file));
    if (script === undefined) throw missingDeployScript(project.plan, name + (tags.at(-1) ?? ""));
    return [script];
  });
  return [...requiredProjects(project, text).flatMap(deployScripts), ...scripts];
}

function requiredProjects({ plan }: SqitchProject, text: string): SqitchProject[] {
  const requirements = [...text.matchAll(/^[^#[\n]*\[(.*?)\]/gm)].flatMap((match) => match[1]!.split(/\s+/));
  const required = new Set(requirements.flatMap((name) => /^(.+):/.exec(name)?.[1] ?? []));
  if (required.size === 0) return [];
  return filesOf({ kind: "glob", path: path.dirname(plan), pattern: "*/**/sqitch.plan" })
    .filter((other) => required.has(/^%\s*project\s*=\s*(\S+)/m.exec(readSchemaFile(other))?.[1] ?? ""))
    .flatMap((other) => projectIn(path.dirname(other)) ?? [])
    .filter((other) => other.plan !== plan);
}
