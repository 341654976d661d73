import { readdirSync } from "node:fs";
import path from "node:path";
import { shownPath } from "../../files/problems.js";
import type { SchemaSettings } from "../../model/settings.js";
import { didYouMean } from "../../model/suggest.js";
import { arrange } from "./arrange.js";
import { defaultEntry } from "./defaults.js";
import { type Entry, filesOf, isCodeMigration, isSqlFile, resolveEntry } from "./entries.js";
import type { Arrangement } from "./layout.js";
import { codeMigration, nothingMatches } from "./problems.js";

/** Entries apply in the order given, and each file once. One that starts with `!` takes files out. */
export function findSchemaFiles({ root, schema }: Pick<SchemaSettings, "root" | "schema">): Arrangement {
  const texts = schema ?? [defaultEntry(root)];
  const exclusions = texts.filter((text) => text.startsWith("!"));
  const excluded = new Set(exclusions.flatMap((text) => filesOf(resolveEntry(root, text.slice(1)))));
  const parts = texts.filter((text) => !text.startsWith("!")).map((text) => arrangeEntry(root, text, excluded));
  const files = [...new Set(parts.flatMap((part) => part.files))];
  return { files, warnings: parts.flatMap((part) => part.warnings) };
}

function arrangeEntry(root: string, text: string, excluded: ReadonlySet<string>): Arrangement {
  const entry = resolveEntry(root, text);
  const found = filesOf(entry).filter((file) => !excluded.has(file));
  const inCode = found.find(isCodeMigration);
  if (inCode) throw codeMigration(inCode);
  if (entry.kind === "file") return { files: found, warnings: [] };
  const arrangement = arrange(found.filter(isSqlFile), entry.path);
  if (arrangement.files.length > 0) return arrangement;
  throw nothingMatches(path.isAbsolute(text) ? shownPath(text) : text, suggestionFor(entry));
}

function suggestionFor(entry: Entry): string {
  try {
    const name = path.basename(entry.path);
    const siblings = readdirSync(path.dirname(entry.path));
    return siblings.includes(name) ? "" : didYouMean(name, siblings);
  } catch {
    return "";
  }
}
