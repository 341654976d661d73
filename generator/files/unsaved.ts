import path from "node:path";
import { readText, withLineFeeds } from "./text.js";

/** What an editor holds and has not saved. Only the language server sets it, and its process serves nothing else. */
const buffers = new Map<string, { readonly text: string; readonly version: number }>();
let lastVersion = 0;

/** Without a text, the file on the disk counts again. */
export function setUnsaved(file: string, text: string | undefined): void {
  if (text === undefined) buffers.delete(file);
  else buffers.set(file, { text: withLineFeeds(text.replace(/^\uFEFF/, "")), version: ++lastVersion });
}

/** Changes with each `setUnsaved` of the file. */
export function unsavedVersion(file: string): number | undefined {
  return buffers.get(file)?.version;
}

/** `readText` for declarations and their SQL. A config is run and a schema is slow to load, so those wait for a save. */
export function readSource(file: string): string {
  return (buffers.size > 0 ? buffers.get(path.resolve(file))?.text : undefined) ?? readText(file);
}
