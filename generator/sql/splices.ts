import type { Span } from "../model/location.js";
import { loadParser } from "./parser.js";

const NAME = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$]*`;
const SPLICE = new RegExp(String.raw`\{\{\s*(${NAME}(?:\.${NAME})*)\s*\}\}`, "gu");

/** Each `{{name}}` or `{{a.b}}` outside strings, quoted identifiers and comments. */
export async function findSplices(text: string): Promise<{ name: string; span: Span }[]> {
  const candidates = text.includes("{{") ? [...text.matchAll(SPLICE)] : [];
  if (candidates.length === 0) return [];
  const starts = (await loadParser()).scan(text)?.map((token) => token.start);
  // Text that does not scan keeps them all, so that its real mistake is the one reported.
  return candidates
    .filter((match) => starts?.includes(match.index) ?? true)
    .map((match) => ({ name: match[1]!, span: { start: match.index, end: match.index + match[0].length } }));
}
