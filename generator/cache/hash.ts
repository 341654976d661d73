import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";

export function hash(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

/** A file that cannot be read has a hash too, so that its arrival is noticed. */
export function hashFile(file: string): string {
  try {
    return hash(readFileSync(file));
  } catch {
    return "absent";
  }
}
