import type { Nullability } from "../../model/nullability.js";
import type { TypeUse } from "../../model/types.js";
import type { Taker } from "../names/results.js";

/** Users' text, so that Markdown shows it as it is. */
export function plain(text: string): string {
  return text.replace(/[\\`*[\]<>#|~&]|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu, "\\$&");
}

export function code(text: string): string {
  const fence = fenceFor(text, 1);
  return text.includes("`") ? `${fence} ${text} ${fence}` : fence + text + fence;
}

export function block(language: string, lines: readonly string[]): string {
  const fence = fenceFor(lines.join(" "), 3);
  return [fence + language, ...lines, fence].join("\n");
}

function fenceFor(text: string, least: number): string {
  return "`".repeat(Math.max(least, ...[...text.matchAll(/`+/g)].map(([run]) => run.length + 1)));
}

export function distinct(texts: readonly string[]): string[] {
  return [...new Set(texts)];
}

export function typeText({ text, allowsNull, allowsUndefined, type }: TypeUse): string {
  if (type.kind === "unknown") return text;
  return distinct([text, ...(allowsNull ? ["null"] : []), ...(allowsUndefined ? ["undefined"] : [])]).join(" | ");
}

/** One sentence that holds for all the variants of a statement, or none where the build cannot tell. */
export function nullText(all: readonly Nullability[]): string | undefined {
  const because = (reasons: string[]): string => plain(distinct(reasons).join(", and because "));
  const sure = all.flatMap(({ reason, own, nulledBy }) => [
    ...(own === "can-be" ? [reason!] : []),
    ...nulledBy.map((join) => join.reason),
  ]);
  if (sure.length > 0) return `Can be NULL, because ${because(sure)}.`;
  const possible = all
    .flatMap(({ nullCauses = [] }) => nullCauses)
    .flatMap(({ reason, parameters }) => (parameters.length === 0 && reason ? [reason] : []));
  if (possible.length > 0) return `May be NULL, because ${because(possible)}.`;
  return all.length > 0 && all.every(({ own }) => own === "never") ? "Never NULL." : undefined;
}

export function fillsText(takers: readonly Taker[]): string | undefined {
  const texts = takers.map(({ name, use, property }) =>
    property ? code(`${name}: ${typeText(use)}`) : `${name}, as ${code(typeText(use))}`,
  );
  return texts.length > 0 ? `Fills ${distinct(texts).join(" and ")}.` : undefined;
}

/** Markdown. Those that are empty are left out. */
export type Paragraphs = readonly (string | false | null | undefined)[];
