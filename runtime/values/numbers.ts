import { ValueError } from "../value-error.js";

export const MINUS = 45;
export const POINT = 46;
export const ZERO = 48;
/** A double holds every integer of this many digits. */
export const EXACT_DIGITS = 15;

/** Buffer's own method checks its arguments, which costs more than the read; this runs for every field. */
export function int32At(bytes: Buffer, at: number): number {
  return (bytes[at]! << 24) | (bytes[at + 1]! << 16) | (bytes[at + 2]! << 8) | bytes[at + 3]!;
}

const INTEGER = /^-?\d+$/;

// An integer column may have been widened to numeric since the build, so its text is checked.
function integerText(text: string): string {
  if (!INTEGER.test(text)) throw new ValueError("is not an integer", "Run sqlmap generate against today's schema.");
  return text;
}

export function decodeInt(text: string): number {
  const value = Number(integerText(text));
  if (!Number.isSafeInteger(value)) {
    throw new ValueError("is beyond the integers that a number holds exactly", "Declare it as bigint or string.");
  }
  return value;
}

export function decodeBigint(text: string): bigint {
  return BigInt(integerText(text));
}
