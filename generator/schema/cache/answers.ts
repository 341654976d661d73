import path from "node:path";
import { readChecksummed, writeChecksummed } from "../../cache/checksummed-file.js";
import { hashOf } from "./keys.js";

/** Enough to switch between a few branches without a boot. */
const keptSchemas = 8;

/** How many answers are kept beyond those that the latest run used. */
const keptUnused = 5000;

/** Enough for the statements of the files that are being edited. */
const keptInMemory = 500;

/** What one schema has answered, in this run and in earlier ones. */
export interface Answers {
  readonly isEmpty: boolean;
  /** The answer to `question`, from `find` if it is a new one. It must be plain JSON. */
  remember<T>(question: readonly string[], find: () => Promise<T>): Promise<T>;
  /** For a process that asks about each keystroke, and saves nothing. */
  forgetOld(): void;
  save(): Promise<void>;
}

export async function openAnswers(folder: string, fingerprint: string): Promise<Answers> {
  const file = path.join(folder, `answers-${fingerprint}`);
  const stored = await readAnswers(file);
  const used = new Map<string, unknown>();
  const asked = new Map<string, Promise<unknown>>();
  let hasUnsaved = false;

  async function answer(key: string, find: () => Promise<unknown>): Promise<unknown> {
    try {
      const found = stored.get(key) ?? (await find());
      used.set(key, found);
      hasUnsaved ||= !stored.has(key);
      return found;
    } catch (error) {
      asked.delete(key);
      throw error;
    }
  }

  return {
    isEmpty: stored.size === 0,
    remember<T>(question: readonly string[], find: () => Promise<T>) {
      const key = hashOf(question);
      const found = asked.get(key) ?? answer(key, find);
      // Last in the Map is the most recently asked.
      asked.delete(key);
      asked.set(key, found);
      return found as Promise<T>;
    },
    forgetOld() {
      for (const key of [...asked.keys()].slice(0, -keptInMemory)) {
        asked.delete(key);
        used.delete(key);
      }
    },
    async save() {
      if (!hasUnsaved) return;
      hasUnsaved = false;
      // Read again, to keep what a run beside this one has added.
      const unused = [...(await readAnswers(file))].filter(([key]) => !used.has(key)).slice(-keptUnused);
      await writeChecksummed(file, Buffer.from(JSON.stringify([...unused, ...used])), keptSchemas);
    },
  };
}

async function readAnswers(file: string): Promise<Map<string, unknown>> {
  const content = await readChecksummed(file);
  return new Map(content ? (JSON.parse(content.toString()) as [string, unknown][]) : []);
}
