import { readdirSync } from "node:fs";
import path from "node:path";
import { shownPath } from "../../files/paths.js";
import type { SchemaSettings } from "../../model/settings.js";
import { didYouMean } from "../../model/suggest.js";
import { arrange } from "./arrange.js";
import { codeMigrationsIn, compiledMigrations } from "./code-migrations.js";
import { defaultEntry } from "./defaults.js";
import { forPostgres } from "./dialects.js";
import { type Entry, filesOf, isSqlFile, resolveEntry } from "./entries.js";
import { joinLocations } from "./flyway.js";
import type { Arrangement } from "./layout.js";
import { codeMigrations, compiledMigrationsLeftOut, nothingMatches } from "./problems.js";
import { deployScripts, sqitchProjectOf } from "./sqitch.js";
import { downMigrationTest } from "./undo.js";

/** Entries apply in the order given, and each file once. One that starts with `!` takes files out. */
export function findSchemaFiles({ root, schema }: Pick<SchemaSettings, "root" | "schema">): Arrangement {
  const texts = schema ?? [defaultEntry(root)];
  const exclusions = texts.filter((text) => text.startsWith("!"));
  const excluded = new Set(exclusions.flatMap((text) => filesOf(resolveEntry(root, text.slice(1)))));
  const entries = texts.filter((text) => !text.startsWith("!")).map((text) => ({ text, ...resolveEntry(root, text) }));
  const found = entries.map((entry) => candidatesOf(entry, excluded));
  const inCode = [...new Set(found.flatMap(({ files }) => codeMigrationsIn(files)))];
  if (inCode.length > 0) throw codeMigrations(inCode);
  const parts = entries.map((entry, index) => arrangeEntry(entry, found[index]!));
  const warnings = parts.flatMap((part) => part.warnings);
  const compiled = new Set(found.flatMap(({ files, folder }) => compiledMigrations(files, folder)));
  const unseen = [...compiled].filter((file) => !excluded.has(file));
  const exclusionOf = (file: string): string =>
    `!${path.relative(root, path.dirname(file)).replaceAll(path.sep, "/")}/*${path.extname(file)}`;
  if (unseen.length > 0) {
    warnings.push(compiledMigrationsLeftOut(unseen, [...texts, ...new Set(unseen.map(exclusionOf))]));
  }
  return { files: [...new Set(filesInOrder(parts))], warnings };
}

interface Candidates {
  readonly files: readonly string[];
  readonly folder: string;
  /** A plan gave the files, in their order. */
  readonly isPlanned?: boolean;
}

/** An entry's files of any kind, without down migrations and those for other databases. */
function candidatesOf(entry: Entry, excluded: ReadonlySet<string>): Candidates {
  const sqitch = sqitchProjectOf(entry);
  const isIncluded = (file: string): boolean => !excluded.has(file);
  if (sqitch) {
    const matched = entry.kind === "glob" ? new Set(filesOf(entry)) : undefined;
    const files = deployScripts(sqitch).filter((file) => isIncluded(file) && (matched?.has(file) ?? true));
    if (files.length > 0) return { files, folder: entry.path, isPlanned: true };
  }
  const all = filesOf(entry);
  if (entry.kind === "file") return { files: all.filter(isIncluded), folder: entry.path };
  const isDownMigration = downMigrationTest(all);
  const { files, folder } = forPostgres(all.filter(isIncluded), entry.path);
  return { files: files.filter((file) => !isDownMigration(file)), folder };
}

interface Part extends Arrangement {
  /** The entry names one file or a plan, so each file keeps its place whatever it is called. */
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

function arrangeEntry(entry: Entry & { text: string }, { files, folder, isPlanned }: Candidates): Part {
  if (isPlanned || entry.kind === "file") return { files, warnings: [], isFile: true };
  const { text } = entry;
  const arrangement = arrange(files.filter(isSqlFile), folder);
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
