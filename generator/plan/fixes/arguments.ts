import type { Located } from "../../model/declarations.js";
import type { Fix } from "../../model/diagnostic.js";
import { nearest } from "../../model/suggest.js";

/** For a misspelt name that is an annotation's argument. */
export function argumentFixes({ value, location }: Located<string>, known: readonly string[]): Fix[] {
  const meant = nearest(value, known);
  if (meant === undefined || meant === value || meant.includes("*/")) return [];
  const text = JSON.stringify(meant);
  const isLiteral = location.end - location.start === value.length + 2;
  return isLiteral ? [{ title: `Change to ${text}`, edits: [{ location, text }] }] : [];
}
