import { ValueError } from "./value-error.js";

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

export function decodeFloat(text: string): number {
  const value = Number(text);
  if (!Number.isFinite(value) && !/^(NaN|-?Infinity)$/.test(text)) {
    throw new ValueError("is beyond the range of a number", "Declare it as string.");
  }
  return value;
}

/** The shortest decimal that is this `real`, which is how the server spells it: 0.1, not 0.10000000149011612. */
export function shortestReal(real: number): number {
  if (real === 0) return real;
  for (let digits = 6; digits <= 9; digits++) {
    const candidate = Number(real.toPrecision(digits));
    if (Math.fround(candidate) === real) return candidate;
  }
  return real;
}
