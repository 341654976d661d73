import { existsSync } from "node:fs";
import path from "node:path";
import { readSchemaFile } from "../script/file.js";
import type { Layout } from "./layout.js";
import { brokenJournal, leftOut } from "./problems.js";

/** Drizzle applies what its journal lists, in the journal's order, whatever the files are called. */
export const drizzleJournal: Layout = (files, folder) => {
  const journal = path.join(folder, "meta", "_journal.json");
  if (!existsSync(journal)) return undefined;
  const listed = tagsIn(journal).map((tag) => path.join(folder, `${tag}.sql`));
  const missing = listed.find((file) => !existsSync(file));
  if (missing) throw brokenJournal(journal, `lists ${path.basename(missing)}, which does not exist`);
  const [found, inJournal] = [new Set(files), new Set(listed)];
  return {
    files: listed.filter((file) => found.has(file)),
    warnings: leftOut(
      files.filter((file) => !inJournal.has(file)),
      folder,
      "Drizzle's journal does not list it",
    ),
  };
};

function tagsIn(journal: string): string[] {
  const text = readSchemaFile(journal);
  try {
    const { entries } = JSON.parse(text) as { entries: { tag: string }[] };
    return entries.map(({ tag }) => tag.toString());
  } catch {
    throw brokenJournal(journal, "is not valid JSON with a list of tagged entries");
  }
}
