import { type ParameterUse, replacing, written } from "../../model/parameter-use.js";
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

/** For a string that is no value of its type because a parameter's name is in it: `id = ':id'`, `interval ':n days'`. */
export function quotedRemedy(tokens: readonly Token[], index: number): string | undefined {
  const token = tokens[index]!;
  const [use] = quotedParameters(token);
  if (!use) return undefined;
  const reason = "A parameter is not read inside quotes.";
  const parameter = written(use);
  const before = tokens[index - 1];
  const type =
    before && /^(interval|date|time|timestamp|timestamptz|uuid)$/i.test(before.text) ? before.text : undefined;
  const old = type ? `${type} ${token.text}` : token.text;
  if (use.unquoted === parameter) return `${reason} ${replacing(old, type ? `${parameter}::${type}` : parameter)}`;
  const unit = /^':[\w.]+ +([a-z]+)'$/i.exec(token.text)?.[1];
  if (unit) return `${reason} ${replacing(old, `(${parameter} * interval '1 ${unit}')`)}`;
  return `${reason} Pass the whole value as one parameter, or build it with a function such as jsonb_build_object.`;
}
