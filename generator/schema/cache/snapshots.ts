// Saved data directories, from which PGlite starts several times faster than from nothing.
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { gunzip, gzip } from "node:zlib";
import { readChecksummed, writeChecksummed } from "../../cache/checksummed-file.js";

/** One load saves at most five. */
const keptSnapshots = 6;

/** Reads the first of `files` that is whole. */
export async function readSnapshot(files: readonly string[]): Promise<Buffer | undefined> {
  let content: Buffer | undefined;
  for (const file of files) content ??= await readChecksummed(file);
  // A gzip file ends with its unpacked size. One chunk of that size spares a copy.
  return content && promisify(gunzip)(content, { chunkSize: content.readUInt32LE(content.length - 4) + 64 });
}

/** Writes the first of `files` that can be written. */
export async function writeSnapshot(files: readonly string[], tarball: Blob): Promise<void> {
  const content = await promisify(gzip)(await tarball.arrayBuffer(), { level: 1, chunkSize: 2 ** 22 });
  for (const file of files) if (await writeChecksummed(file, content, keptSnapshots)) return;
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
