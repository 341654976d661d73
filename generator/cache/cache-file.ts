import { cpSync, mkdtempSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { readChecksummed, writeChecksummed } from "./checksummed-file.js";

/** The value that was stored; nothing if the file is missing or damaged in any way. */
export async function readCacheFile<T>(file: string): Promise<T | undefined> {
  const content = await readChecksummed(file);
  return content && (JSON.parse(content.toString()) as T);
}

export async function writeCacheFile(file: string, value: unknown): Promise<void> {
  await writeChecksummed(file, Buffer.from(JSON.stringify(value)), 1);
}

/** A temporary folder that holds what the cache does; nothing if the system has no room for one. */
export function scratchCopyOf(cacheDirectory: string): string | undefined {
  let scratch: string | undefined;
  try {
    scratch = mkdtempSync(path.join(os.tmpdir(), "sqlmap-"));
    cpSync(cacheDirectory, scratch, { recursive: true });
  } catch {
    // There is no cache yet.
  }
  return scratch;
}
