import path from "node:path";
import type { SchemaSettings } from "../model/settings.js";
import { ScriptReader } from "./script/reader.js";
import { classFoldersOf, isCompiledMigration } from "./sources/code-migrations.js";
import { defaultPlaces } from "./sources/defaults.js";
import { filesOf, isCodeMigration, isSqlFile, resolveEntry } from "./sources/entries.js";
import { findSchemaFiles } from "./sources/find.js";
import { graphileConfigOf } from "./sources/graphile.js";
import { isSqitchFile, sqitchProjectOf } from "./sources/sqitch.js";

/** The files and folders whose changes can alter the schema. Some may not exist yet. */
export function schemaWatchPaths(settings: SchemaSettings): string[] {
  if (settings.database !== undefined) return [];
  const { root, schema } = settings;
  const places = schema
    ? schema.filter((text) => !text.startsWith("!")).map((text) => resolveEntry(root, text).path)
    : defaultPlaces.map((place) => path.join(root, place));
  return [...new Set([...places, ...places.flatMap(inputsBeside), ...includedFiles(settings)])];
}

/** What a migration tool reads outside the place that `schema` names. */
function inputsBeside(place: string): string[] {
  const entry = resolveEntry(place, ".");
  if (entry.kind === "missing") return [];
  const inputs = [graphileConfigOf(place), ...classFoldersOf(place)];
  try {
    const sqitch = sqitchProjectOf(entry);
    inputs.push(sqitch?.plan, sqitch?.deployFolder);
  } catch {
    // `openSchema` reports an unreadable sqitch.conf.
  }
  return inputs.filter((input) => input !== undefined);
}

/** Whether a file of that name counts when it stands in a schema's folder. */
export function bearsOnSchema(file: string): boolean {
  const isToolFile = isSqitchFile(file) || /^(?:_journal\.json|tern\.conf|\.gmrc.*)$/.test(path.basename(file));
  return isSqlFile(file) || isCodeMigration(file) || isCompiledMigration(file) || isToolFile;
}

/** The files to follow for one of the watched paths. */
export function filesAt(place: string): string[] {
  const entry = resolveEntry(place, ".");
  return entry.kind === "folder" ? filesOf(entry).filter(bearsOnSchema) : [place];
}

function includedFiles(settings: SchemaSettings): Set<string> {
  const reader = new ScriptReader(settings.root, settings);
  try {
    for (const file of findSchemaFiles(settings).files) reader.read(file);
  } catch {
    // `openSchema` reports it. The fix lies in a file that was reached by then.
  }
  return reader.included;
}
