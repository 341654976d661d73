import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { declaredDecoder, unicodeEncodingOf } from "./encodings.js";
import { notUnicode, tooLarge } from "./problems.js";

const maxMegabytes = 256;

/**
 * A file's text, without its byte-order mark and with LF line ends, whichever Unicode encoding it is saved in.
 * Throws a `DiagnosticError` if it is too large or in another encoding, and Node's own error if it cannot be read.
 */
export function readText(file: string): string {
  if (statSync(file).size > maxMegabytes * 2 ** 20) throw tooLarge(file, maxMegabytes);
  return decodeText(readFileSync(file), file);
}

/** `file` is for the error's message. */
export function decodeText(bytes: Uint8Array, file?: string): string {
  return withLineFeeds(decode(bytes, file));
}

function decode(bytes: Uint8Array, file: string | undefined): string {
  const encoding = unicodeEncodingOf(bytes);
  if (encoding === "utf-32") throw notUnicode(file, "is saved as UTF-32");
  if (encoding === "utf-8" && !isUtf8(bytes)) {
    const decodeAsDeclared = declaredDecoder(bytes);
    if (decodeAsDeclared) return decodeAsDeclared(bytes);
    throw notUnicode(file, `is not valid UTF-8 on line ${firstInvalidLine(bytes)}`);
  }
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const [valid] = withLineFeeds(new TextDecoder(encoding).decode(bytes)).split("\uFFFD", 1);
    throw notUnicode(file, `is not valid UTF-16 on line ${valid!.split("\n").length}`);
  }
}

export function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

/** Tells whether a file still has the text that offsets were counted in. */
export function digestOf(text: string): string {
  return createHash("sha256").update(text).digest("base64");
}

function firstInvalidLine(bytes: Uint8Array): number {
  for (let line = 1, start = 0; ; line++) {
    const end = bytes.indexOf(0x0a, start);
    if (end < 0 || !isUtf8(bytes.subarray(start, end))) return line;
    start = end + 1;
  }
}
