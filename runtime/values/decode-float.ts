import { EXACT_DIGITS, MINUS, POINT, ZERO } from "./numbers.js";
import { ValueError } from "../value-error.js";

export function decodeFloat(text: string): number {
  const value = Number(text);
  if (!Number.isFinite(value) && !/^(NaN|-?Infinity)$/.test(text)) {
    throw new ValueError("is beyond the range of a number", "Declare it as string.");
  }
  return value;
}

export function scanFloat(bytes: Buffer, start: number, end: number, isBinary?: boolean): number {
  if (isBinary) return end - start === 8 ? bytes.readDoubleBE(start) : shortestReal(bytes.readFloatBE(start));
  const value = end - start <= EXACT_DIGITS ? shortDecimal(bytes, start, end) : NaN;
  return Number.isNaN(value) ? decodeFloat(bytes.toString("latin1", start, end)) : value;
}

/** NaN for anything but plain digits. Both sides of the division are exact, so it rounds as `Number` does. */
function shortDecimal(bytes: Buffer, start: number, end: number): number {
  const negative = bytes[start] === MINUS;
  let digits = 0;
  let scale = 0;
  for (let at = negative ? start + 1 : start; at < end; at++) {
    const digit = bytes[at]! - ZERO;
    if (digit >= 0 && digit <= 9) {
      digits = digits * 10 + digit;
      scale *= 10;
    } else if (bytes[at] === POINT) scale = 1;
    else return NaN;
  }
  return (negative ? -digits : digits) / (scale || 1);
}

/** The shortest decimal that is this `real`, which is how the server spells it: 0.1, not 0.10000000149011612. */
function shortestReal(real: number): number {
  if (real === 0) return real;
  // Six digits are too many only for the tiniest values, which have fewer bits.
  for (let digits = Math.abs(real) < 1e-37 ? 1 : 6; digits <= 9; digits++) {
    const candidate = Number(real.toPrecision(digits));
    if (Math.fround(candidate) === real) return candidate;
  }
  return real;
}
