import type { OutputFile, RecordWriter } from "./file.js";

export function recordWriter(_file: OutputFile): RecordWriter {
  return { read: () => "undefined", encoder: () => "undefined" };
}
