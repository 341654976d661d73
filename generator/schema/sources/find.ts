import { readdirSync } from "node:fs";
import path from "node:path";
import { shownPath } from "../../files/paths.js";
import type { SchemaSettings } from "../../model/settings.js";
import { didYouMean } from "../../model/suggest.js";
import { arrange } from "./arrange.js";
import { defaultEntry } from "./defaults.js";
import { type Entry, filesOf, isCodeMigration, isSqlFile, resolveEntry } from "./entries.js";
import { joinLocations } from "./flyway.js";
import type { Arrangement } from "./layout.js";
import { codeMigration, nothingMatches } from "./problems.js";

/** Entries apply in the order given, and each file once. One that starts with `!` takes files out. */
export function findSchemaFiles({ root, schema }: Pick<SchemaSettings, "root" | "schema">): Arrangement {
  const texts = schema ?? [defaultEntry(root)];
  const exclusions = texts.filter((text) => text.startsWith("!"));
  const excluded = new Set(exclusions.flatMap((text) => filesOf(resolveEntry(root, text.slice(1)))));
  const parts = texts.filter((text) => !text.startsWith("!")).map((text) => arrangeEntry(root, text, excluded));
  return { files: [...new Set(filesInOrder(parts))], warnings: parts.flatMap((part) => part.warnings) };
}

interface Part extends Arrangement {
  /** The entry names one file, which keeps its place whatever it is called. */
  readonly isFile?: boolean;
}

/** Flyway's versions run across its locations, so neighbouring ones are ordered together. */
function filesInOrder(parts: readonly Part[]): string[] {
  const groups: (readonly string[])[] = [];
  for (const [index, { files, isFile }] of parts.entries()) {
    const joined = !isFile && !parts[index - 1]?.isFile && joinLocations(groups.at(-1) ?? [], files);
    if (joined) groups.splice(-1, 1, joined);
    else groups.push(files);
  }
  return groups.flat();
}

function arrangeEntry(root: string, text: string, excluded: ReadonlySet<string>): Part {
  const entry = resolveEntry(root, text);
  const found = filesOf(entry).filter((file) => !excluded.has(file));
  const inCode = found.find(isCodeMigration);
  if (inCode) throw codeMigration(inCode);
  if (entry.kind === "file") return { files: found, warnings: [], isFile: true };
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
