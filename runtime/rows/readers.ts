import { reviveEmpty, type Reviver } from "../json/document.js";
import { ValueError } from "../value-error.js";
import { scanFloat } from "../values/decode-float.js";
import { scanDate } from "../values/decode-time.js";
import type { Row } from "./row.js";

/** `decodeDate` straight from the row's bytes. */
export function readDate(row: Row, column: number): Date {
  return row.scan(column, scanDate);
}

/** `decodeFloat` straight from the row's bytes. */
export function readFloat(row: Row, column: number): number {
  return row.scan(column, scanFloat);
}

/** Reads a NULL column as the JSON that `@StoredAsJson({ empty })` gives. */
export function readEmpty<T>(row: Row, column: number, empty: string, revive: Reviver<T>): T {
  try {
    return reviveEmpty(empty, revive);
  } catch (error) {
    if (!(error instanceof ValueError)) throw error;
    throw row.refuse(column, new ValueError(error.describe('is NULL, and its "empty" JSON').slice(0, -1)));
  }
}
