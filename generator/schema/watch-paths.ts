import path from "node:path";
import type { SchemaSettings } from "../model/settings.js";
import { ScriptReader } from "./script/reader.js";
import { defaultPlaces } from "./sources/defaults.js";
import { filesOf, isCodeMigration, isSqlFile, resolveEntry } from "./sources/entries.js";
import { findSchemaFiles } from "./sources/find.js";

/** The files and folders whose changes can alter the schema. Some may not exist yet. */
export function schemaWatchPaths(settings: SchemaSettings): string[] {
  if (settings.database !== undefined) return [];
  const { root, schema } = settings;
  const places = schema
    ? schema.filter((text) => !text.startsWith("!")).map((text) => resolveEntry(root, text).path)
    : defaultPlaces.map((place) => path.join(root, place));
  return [...new Set([...places, ...includedFiles(settings)])];
}

/** Whether a file of that name counts when it stands in a schema's folder. */
export function bearsOnSchema(file: string): boolean {
  return isSqlFile(file) || isCodeMigration(file) || path.basename(file) === "_journal.json";
}

/** The files to follow for one of the watched paths. */
export function filesAt(place: string): string[] {
  const entry = resolveEntry(place, ".");
  return entry.kind === "folder" ? filesOf(entry).filter(bearsOnSchema) : [place];
}

function includedFiles(settings: SchemaSettings): Set<string> {
  const reader = new ScriptReader(settings.root);
  try {
    for (const file of findSchemaFiles(settings).files) reader.read(file);
  } catch {
    // `openSchema` reports it. The fix lies in a file that was reached by then.
  }
  return reader.included;
}
