import type { JsonCodec } from "../json-codec.js";
import type { Decoder } from "../values/types.js";
import { ValueError } from "../value-error.js";
import { decodeBuffer } from "../values/decode.js";
import { markInexactNumbers } from "./exact-numbers.js";

/** Turns parsed JSON into a value of a declared type, or throws a ValueError. */
export type Reviver<T> = (value: unknown) => T;

interface Document {
  readonly text: string;
  readonly json: JsonCodec;
  /** `unchecked` until a reviver needs a number's digits. */
  numbers: "unchecked" | "exact" | "marked";
}

/** Unwinds the revivers, so that they can start again on the marked text. */
class Reparse extends Error {
  readonly text: string;

  constructor(text: string) {
    super();
    this.text = text;
  }
}

// Revival is synchronous, so the document at hand need not be passed through every reviver.
let current: Document;

/** Makes sure that `String` gives the stored digits of every number that is not marked. */
export function needExactNumbers(): void {
  if (current.numbers !== "unchecked") return;
  current.numbers = "exact";
  const marked = markInexactNumbers(current.text);
  if (marked !== undefined) throw new Reparse(marked);
}

export function hasMarkedNumbers(): boolean {
  return current.numbers === "marked";
}

function parse({ text, json }: Document): unknown {
  try {
    return json.parse(text);
  } catch (cause) {
    throw new ValueError("is not valid JSON", undefined, { cause });
  }
}

function reviveDocument<T>(document: Document, revive: Reviver<T>): T {
  const outer = current;
  current = document;
  try {
    return revive(parse(document));
  } catch (error) {
    if (!(error instanceof Reparse)) throw error;
    return reviveDocument({ text: error.text, json: document.json, numbers: "marked" }, revive);
  } finally {
    current = outer;
  }
}

export function decodeJson<T>(revive: Reviver<T>): Decoder<T> {
  return (text, json) => reviveDocument({ text, json, numbers: "unchecked" }, revive);
}

/** For JSON in a bytea column. */
export function decodeBinaryJson<T>(revive: Reviver<T>): Decoder<T> {
  const decode = decodeJson(revive);
  return (text, json) => decode(utf8Of(text), json);
}

function utf8Of(bytea: string): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(decodeBuffer(bytea));
  } catch (cause) {
    throw new ValueError("is not UTF-8 text", undefined, { cause });
  }
}

/** The value of `@StoredAsJson({ empty })`. It is no stored text, so a custom `parse` does not see it. */
export function reviveEmpty<T>(empty: string, revive: Reviver<T>): T {
  return decodeJson(revive)(empty, JSON);
}

/** For a `@StoredAsJson` property inside JSON. It is written in place, but `to_json(row)` quotes a text column. */
export function reviveEmbedded<T>(revive: Reviver<T>, empty?: string): Reviver<T> {
  return (value) => {
    if (empty !== undefined && (value === null || value === undefined)) return reviveEmpty(empty, revive);
    if (typeof value !== "string") return revive(value);
    return (value.startsWith("\\x") ? decodeBinaryJson : decodeJson)(revive)(value, current.json);
  };
}
