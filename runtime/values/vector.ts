// pgvector's vector and halfvec.
import { ValueError } from "../value-error.js";
import { encodeFloat } from "./encode.js";
import { convertEach } from "./convert-each.js";
import { iterableOf } from "./wrong-kind.js";

const MOST_DIMENSIONS = 16_000;
/** The least that rounds to infinity in half precision. */
const HALF_LIMIT = 65_520;

export function decodeVector(text: string): number[] {
  const numbers = text.slice(1, -1).split(",").map(parseFloat);
  if (!/^\[[\d.,e+-]+\]$/.test(text) || numbers.some(Number.isNaN)) throw new ValueError("is not a vector");
  return numbers;
}

export function decodeFloats(text: string): Float32Array<ArrayBuffer> {
  return Float32Array.from(decodeVector(text));
}

export function encodeVector(value: unknown): string {
  return spell(value, Infinity);
}

export function encodeHalfVector(value: unknown): string {
  return spell(value, HALF_LIMIT);
}

function spell(value: unknown, limit: number): string {
  const numbers = convertEach(iterableOf(value), (item) => {
    const text = encodeFloat(item);
    if (Math.abs(Math.fround(item as number)) < limit) return text;
    throw new ValueError("is NaN, or too large for its vector type");
  });
  if (numbers.length === 0 || numbers.length > MOST_DIMENSIONS) {
    throw new ValueError(`has ${numbers.length} dimensions, where a vector has 1 to ${MOST_DIMENSIONS}`);
  }
  return `[${numbers.join()}]`;
}
