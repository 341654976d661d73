import { closeSync, openSync, readSync } from "node:fs";
import { readText } from "../../files/text.js";
import { DiagnosticError } from "../../model/diagnostic.js";
import { notSql, nulCharacter, unreadable } from "./problems.js";

/** How pg_dump's custom format and gzip begin. */
const archiveMark = /^(?:5047444d50|1f8b)/;

export function readSchemaFile(file: string): string {
  try {
    if (archiveMark.test(firstBytes(file).toString("hex"))) throw notSql(file);
    const text = readText(file);
    if (text.includes("\0")) throw nulCharacter(file, text.indexOf("\0"));
    return text;
  } catch (error) {
    throw error instanceof DiagnosticError ? error : unreadable(file, error);
  }
}

function firstBytes(file: string): Buffer {
  const bytes = Buffer.alloc(5);
  const descriptor = openSync(file, "r");
  try {
    readSync(descriptor, bytes);
    return bytes;
  } finally {
    closeSync(descriptor);
  }
}
