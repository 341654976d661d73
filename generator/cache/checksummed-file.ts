// Cache files start with a checksum of their name and content, so one that is damaged, cut short or renamed is never
// used.
import { createHash } from "node:crypto";
import { mkdir, readdir, readFile, rm, stat, utimes } from "node:fs/promises";
import path from "node:path";

const checksumLength = 64;

export async function readChecksummed(file: string): Promise<Buffer | undefined> {
  const bytes = await readFile(file).catch(() => undefined);
  const content = bytes?.subarray(checksumLength);
  if (!content || bytes?.toString("latin1", 0, checksumLength) !== checksumOf(file, content)) return undefined;
  // Marks it as used, for `removeOldest`.
  await utimes(file, new Date(), new Date()).catch(() => {});
  return content;
}

/** Writes atomically, and keeps only the `kept` files of its kind that were used last. Tells whether it could. */
export async function writeChecksummed(file: string, content: Uint8Array, kept: number): Promise<boolean> {
  try {
    const { default: writeAtomically } = await import("write-file-atomic");
    await mkdir(path.dirname(file), { recursive: true });
    await writeAtomically(file, Buffer.concat([Buffer.from(checksumOf(file, content)), content]), { fsync: false });
    // Fails if a run beside this one removes a file first.
    await removeOldest(file, kept).catch(() => {});
    return true;
  } catch {
    return false;
  }
}

function checksumOf(file: string, content: Uint8Array): string {
  return createHash("sha256").update(path.basename(file)).update(content).digest("hex");
}

/** Files are named `<kind>-<hash>`; a write that was killed leaves one with a suffix. */
async function removeOldest(file: string, kept: number): Promise<void> {
  const folder = path.dirname(file);
  const ofItsKind = new RegExp(`^${path.basename(file).split("-")[0]}-[\\da-f]{32}`);
  const files = (await readdir(folder)).filter((name) => ofItsKind.test(name)).map((name) => path.join(folder, name));
  const dated = await Promise.all(files.map(async (each) => ({ each, used: (await stat(each)).mtimeMs })));
  const oldest = dated.sort((a, b) => b.used - a.used).slice(kept);
  await Promise.all(oldest.map(({ each }) => rm(each, { force: true })));
}
