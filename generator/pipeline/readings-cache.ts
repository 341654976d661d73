import path from "node:path";
import { deserialize, serialize } from "node:v8";
import { readChecksummed, writeChecksummed } from "../cache/checksummed-file.js";
import { hash } from "../cache/hash.js";
import type { Contents } from "./contents.js";
import type { Readings } from "./readings.js";

interface Stored {
  readonly contents: string;
  readonly readings: Readings;
}

/**
 * The last readings that had no errors, so that a change to the schema alone does not load the compiler. Types refer
 * to each other in cycles, which JSON cannot hold.
 */
export class ReadingsCache {
  readonly #file: string;

  constructor(cacheDirectory: string, key: string) {
    // Each JavaScript engine has a format of its own.
    const name = hash(JSON.stringify([key, process.versions])).slice(0, 32);
    this.#file = path.join(cacheDirectory, `readings-${name}`);
  }

  async recall(contents: Contents): Promise<Readings | undefined> {
    const bytes = await readChecksummed(this.#file);
    const stored = bytes && unlessTooDeep(() => deserialize(bytes) as Stored);
    return stored && stored.contents === contents.hashOf(stored.readings.inputs) ? stored.readings : undefined;
  }

  async store(readings: Readings, contents: Contents): Promise<void> {
    // Only an editor needs the drafts.
    const files = readings.files.map(({ module, diagnostics, allowances = [] }) => ({
      ...(module && { module }),
      diagnostics,
      allowances,
    }));
    const stored: Stored = { contents: contents.hashOf(readings.inputs), readings: { ...readings, files } };
    const bytes = unlessTooDeep(() => serialize(stored));
    if (bytes) await writeChecksummed(this.#file, bytes, 1);
  }
}

/** A long chain of types can overflow the stack, which must cost the run no more than its cache. */
function unlessTooDeep<T>(convert: () => T): T | undefined {
  try {
    return convert();
  } catch (thrown) {
    if (thrown instanceof RangeError) return undefined;
    throw thrown;
  }
}
