// Saved data directories, from which PGlite starts several times faster than from nothing.
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { gunzip, gzip } from "node:zlib";
import { readSealed, writeSealed } from "./sealed-file.js";

const keptSnapshots = 3;

export async function readSnapshot(file: string): Promise<Blob | undefined> {
  const content = await readSealed(file);
  return content && new Blob([await promisify(gunzip)(content, { chunkSize: 2 ** 22 })]);
}

export async function writeSnapshot(file: string, tarball: Blob): Promise<void> {
  const content = await promisify(gzip)(await tarball.arrayBuffer(), { level: 1, chunkSize: 2 ** 22 });
  await writeSealed(file, content, keptSnapshots);
}

/** The user's own cache folder, which serves all their projects; nothing for an account without a home. */
export function userCacheFolder(): string | undefined {
  const chosen = process.env["XDG_CACHE_HOME"] || (process.platform === "win32" && process.env["LOCALAPPDATA"]);
  if (chosen) return path.join(chosen, "sqlmap");
  try {
    return path.join(os.homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache", "sqlmap");
  } catch {
    return undefined;
  }
}
