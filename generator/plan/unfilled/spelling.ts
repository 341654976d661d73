import { distance } from "fastest-levenshtein";
import { loose } from "../../../runtime/naming/labels.js";
import { snakeCase } from "../../../runtime/naming/strategies.js";

/** The name, and what it could be the English plural of. */
function singulars(name: string): string[] {
  const endings = [
    [/s$/, ""],
    [/es$/, ""],
    [/ies$/, "y"],
    [/ves$/, "f"],
    [/children$/, "child"],
    [/people$/, "person"],
  ] as const;
  return [loose(name), ...endings.map(([plural, singular]) => loose(name).replace(plural, singular))];
}

export function isSameNoun(a: string, b: string): boolean {
  return singulars(a).includes(loose(b)) || singulars(b).includes(loose(a));
}

/**
 * Whether two names are one typo apart. Short names, and those that count (`line1`, `line2`), are that close by chance.
 */
export function isTypo(first: string, second: string): boolean {
  const [a, b] = [loose(first), loose(second)];
  if (Math.max(a.length, b.length) < 6 || a.replace(/\d/g, "") === b.replace(/\d/g, "")) return a === b;
  const letters = (name: string): string => [...name].sort().join("");
  return distance(a, b) <= (letters(a) === letters(b) ? 2 : 1);
}

/** Whether the words of one name stand in a row in another name, or in an expression. */
export function hasWords(text: string, name: string): boolean {
  const words = (of: string): string => `_${snakeCase(of.replace(/[^\p{L}\p{N}]+/gu, "_"))}_`;
  return words(text).includes(words(name));
}
