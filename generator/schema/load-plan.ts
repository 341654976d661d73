import type { Diagnostic } from "../model/diagnostic.js";
import type { SchemaSettings } from "../model/settings.js";
import { quote } from "../sql/identifiers.js";
import { bundledExtensions } from "./embedded/extensions.js";
import { impliedExtensions } from "./embedded/implied-extensions.js";
import { extensionNotCreated, stubbedExtensions } from "./embedded/problems.js";
import { searchPathValue } from "./protocol.js";
import { ScriptReader } from "./script/reader.js";
import { addedStep, createsSchema, type Step } from "./script/step.js";
import { isSupabase, onSupabase, supabaseSearchPath } from "./script/supabase.js";
import { findSchemaFiles } from "./sources/find.js";

/** What to load into the embedded database. It alone decides the contents, so caches are keyed by it. */
export interface LoadPlan {
  readonly steps: readonly Step[];
  /** The modules that hold its extensions. */
  readonly modules: readonly string[];
  /** As SQL: the search path that each file starts with, and the one for describing. */
  readonly loadPath: string;
  readonly describePath: string;
}

export function readLoadPlan(settings: SchemaSettings): { loadPlan: LoadPlan; warnings: readonly Diagnostic[] } {
  const { files, warnings } = findSchemaFiles(settings);
  const reader = new ScriptReader(settings.root, settings);
  for (const file of files) reader.read(file);
  const supabase = isSupabase(files, reader.steps);
  const own = supabase ? onSupabase(reader.steps) : reader.steps;
  const defaultPath = supabase ? supabaseSearchPath : ["public"];
  const created = extensionsCreatedBy(own);
  const implied = impliedExtensions(own, [...created, ...settings.extensions]);
  const added = [...settings.extensions, ...implied.map(({ extension }) => extension)].filter(
    (name) => !created.includes(name),
  );
  const steps = [...defaultSchemaSteps(settings, own), ...added.map(extensionStep), ...own];
  const loadPlan = {
    steps,
    modules: modulesFor([...added, ...created]),
    loadPath: searchPathValue([...new Set([...(settings.searchPath ?? []), ...defaultPath])]),
    describePath: settings.searchPath?.length
      ? searchPathValue(settings.searchPath)
      : (databaseSearchPath(steps) ?? searchPathValue(defaultPath)),
  };
  return {
    loadPlan,
    warnings: [...warnings, ...reader.warnings, ...implied.map(extensionNotCreated), ...stubbedExtensions(steps)],
  };
}

/** Flyway and Prisma create the schema that they are pointed at, so no migration does. */
function defaultSchemaSteps({ searchPath }: SchemaSettings, steps: readonly Step[]): Step[] {
  const [first] = searchPath ?? [];
  if (first === undefined || /^(?:public$|\$user$|pg_|$)/.test(first) || createsSchema(steps, first)) return [];
  return [addedStep(`create schema ${quote(first)}`)];
}

function extensionStep(name: string): Step {
  return addedStep(`create extension if not exists ${quote(name)} schema public cascade`);
}

/** Looks at the text too, since a DO block may create one. Loading the files of one too many does no harm. */
function extensionsCreatedBy(steps: readonly Step[]): string[] {
  const creation = /\bcreate\s+extension\s+(?:if\s+not\s+exists\s+)?"?([\w-]+)/gi;
  return steps.flatMap(({ outline, sql }) =>
    [...`${outline};${sql}`.matchAll(creation)].map((match) => match[1]!.toLowerCase()),
  );
}

function modulesFor(extensions: readonly string[]): string[] {
  if (extensions.length === 0) return [];
  const bundled = bundledExtensions();
  return [...new Set(extensions.flatMap((name) => bundled.get(name) ?? []))].sort();
}

/** What `ALTER DATABASE … SET search_path` gives the application's sessions. */
function databaseSearchPath(steps: readonly Step[]): string | undefined {
  const step = steps.findLast(({ outline }) =>
    /^alter database \S+ set "?search_path"? (?:=|to) (?!default$)/.test(outline),
  );
  return step && /search_path"?\s*(?:=|to\b)(.*)/is.exec(step.sql)?.[1];
}
