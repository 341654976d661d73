import path from "node:path";
import type { SchemaSettings } from "../model/settings.js";
import { ScriptReader } from "./script/reader.js";
import { defaultPlaces } from "./sources/defaults.js";
import { resolveEntry } from "./sources/entries.js";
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

function includedFiles(settings: SchemaSettings): Set<string> {
  const reader = new ScriptReader(settings.root);
  try {
    for (const file of findSchemaFiles(settings).files) reader.read(file);
  } catch {
    // `openSchema` reports it. The fix lies in a file that was reached by then.
  }
  return reader.included;
}
