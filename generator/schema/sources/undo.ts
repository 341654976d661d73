import path from "node:path";

const undoWord = /(?<![a-z])(?:down|undo|rollback|revert)s?(?![a-z])/i;
const directionWords = /(?<![a-z])(?:down|undo|rollback|revert|up|do|apply|deploy)s?(?![a-z])/gi;

/** Pairs of neighbouring folders: what the second holds does not build the schema. */
const folderPairs = [
  ["up", "down"],
  ["do", "undo"],
  ["deploy", "revert"],
  ["deploy", "verify"],
] as const;

/** Tells the down migrations among `files`, in SQL or in code, by the names that migration tools give them. */
export function downMigrationTest(files: readonly string[]): (file: string) => boolean {
  const all = new Set(files);
  const folders = [...new Set(files.map((file) => path.dirname(file) + path.sep))];
  const downFolders = folderPairs.flatMap(([up, down]) =>
    folders.flatMap((folder) => {
      const at = folder.lastIndexOf(path.sep + up + path.sep);
      return at < 0 ? [] : [folder.slice(0, at + 1) + down + path.sep];
    }),
  );
  return (file) =>
    /(?:^|\.)(?:down|undo)\.\w+$|\.rollback\.sql$|^[\d.]+\.undo\./i.test(path.basename(file)) ||
    // `1_cool_down.sql` is one only beside `1_cool_up.sql`.
    (/[-_]down\.\w+$/.test(file) && all.has(file.replace(/down(?=\.\w+$)/, "up"))) ||
    downFolders.some((folder) => file.startsWith(folder));
}

/**
 * The files that look like undo steps by no known convention: those in a folder such as `rollback`, and those named as
 * another file plus such a word. `7_revert_prices.sql` alone is an ordinary migration.
 */
export function likelyUndoSteps(files: readonly string[], folder: string): string[] {
  const nameOf = (file: string): string => path.parse(file).name;
  const subjectOf = (file: string): string =>
    nameOf(file)
      .replace(directionWords, "")
      .replace(/[-_. ]/g, "");
  const forward = files.filter((file) => !undoWord.test(nameOf(file)));
  const subjects = new Set(forward.flatMap((file) => [subjectOf(file), /^\d+/.exec(nameOf(file))?.[0]]));
  const isUndoFolder = (name: string): boolean => name !== "" && name.replace(undoWord, "") === "";
  return files.filter(
    (file) =>
      path.relative(folder, path.dirname(file)).split(path.sep).some(isUndoFolder) ||
      (undoWord.test(nameOf(file)) && subjects.has(subjectOf(file))),
  );
}
