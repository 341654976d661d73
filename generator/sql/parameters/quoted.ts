import type { ParameterUse } from "../../model/description.js";
import type { Token } from "../parser.js";

export const PATH = String.raw`[\p{L}_][\p{L}\w]*(?:\.[\p{L}_][\p{L}\w]*)*`;

/** Not `HH24:MI`, `user:id`, `::text`, `{"a":true}`, or the `(?:a)` and `[:word:]` of a regular expression. */
const QUOTED = new RegExp(String.raw`(?<![\p{L}\d:?"}\])]):(${PATH})(?![\p{L}\w:])|[$#]\{(${PATH})\}`, "gu");

/** What looks like a parameter in a string constant, each with an expression that has it outside the quotes. */
export function quotedParameters({ kind, text, start }: Token): (ParameterUse & { unquoted: string })[] {
  const open = kind === "constant" ? /^(?:e?'|\$\w*\$)/i.exec(text)?.[0] : undefined;
  if (!open) return [];
  const close = open.endsWith("'") ? "'" : open;
  return [...text.matchAll(QUOTED)].map((match) => {
    const name = match[1] ?? match[2]!;
    const end = match.index + match[0].length;
    const parts = [text.slice(0, match.index) + close, `:${name}`, open + text.slice(end)].filter(
      (part) => part !== open + close,
    );
    return {
      path: name.split("."),
      span: { start: start + match.index, end: start + end },
      unquoted: parts.length > 1 ? `(${parts.join(" || ")})` : parts[0]!,
    };
  });
}
