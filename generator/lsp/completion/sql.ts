import { CompletionItemKind } from "vscode-languageserver";
import { PropertyNames } from "../../plan/names.js";
import type { PlanContext } from "../../plan/context.js";
import { possibleLabels } from "../../plan/possible-labels.js";
import type { Insight } from "../../run/insight.js";
import type { Cursor } from "../context.js";
import { scopeAt } from "../scope/index.js";
import { type Term, tokensOf } from "../scope/terms.js";
import type { Names } from "./names.js";
import { parameters, typeText } from "./parameters.js";
import { namesInStatement } from "./statement.js";
import { distinct, type Offer } from "./suggestion.js";
import { types, wantsType } from "./types.js";

/** The span is of the SQL's text. */
export function offerInSql(
  { sql: { text }, offset, known }: Cursor,
  { code }: Insight,
  names: Names,
): Offer | undefined {
  const token = tokensOf(text, offset).find(({ start, end }) => start < offset && offset <= end);
  if (token && (token.kind === "string" || token.kind === "comment" || /^[\d.]/.test(token.text))) return undefined;
  const ignore = (): void => undefined;
  const context: PlanContext = {
    subject: "",
    names: new PropertyNames(code, ignore),
    localTimestamps: false,
    report: ignore,
  };
  const lastPart = (typed: string): Offer["span"] => ({ start: offset - typed.length, end: offset });

  if (token?.kind === "parameter" || token?.kind === "fragment") {
    const path = /^(?::|\{\{\s*)([^\s}]*)$/.exec(text.slice(token.start, offset))?.[1]?.split(".");
    if (!path || !known) return undefined;
    const suggestions = parameters(path.slice(0, -1), token.kind === "fragment", known.draft, context);
    return { span: lastPart(path.at(-1)!), suggestions };
  }

  const path = token?.path.filter(({ start }) => start <= offset) ?? [];
  const part = path.at(-1) ?? { start: offset, end: offset, name: "" };
  const isQuoted = part.start < offset && text[part.start] === '"';
  const prefix = text.slice(part.start + Number(isQuoted), offset);
  const scope = scopeAt(text, offset);
  const around: readonly Term[] = scope.groups.at(-1)?.terms ?? scope.clause.terms;
  const before = around.filter(({ end }) => end <= (path[0] ?? part).start);
  if (part.name === "*") return undefined;
  const whole = { start: part.start, end: isQuoted ? part.end : offset };
  const qualifier = path.slice(0, -1).map(({ name }) => name);
  if (wantsType(scope, before)) return { span: whole, suggestions: types(qualifier.at(-1), names) };

  const { kind } = scope.clause;
  if (before.at(-1)?.word === "as" && kind !== "with") {
    if (!known?.model || scope.groups.length > 0 || (kind !== "select" && kind !== "returning")) return undefined;
    const head = /^.*[$.]/.exec(prefix)?.[0] ?? "";
    const found = distinct(
      possibleLabels(head, known.model, context.names).map(({ label, property, isNamespace }) => ({
        label,
        kind: isNamespace ? CompletionItemKind.Module : CompletionItemKind.Property,
        detail: `${property.name}: ${typeText(property.use)}`,
      })),
    );
    const isPlain = ({ label }: { label: string }): boolean => names.spell(head + label) === head + label;
    if (isQuoted || found.every(isPlain)) return { span: lastPart(prefix.slice(head.length)), suggestions: found };
    const suggestions = found.map((one) => ({
      ...one,
      filterText: head + one.label,
      text: names.spell(head + one.label),
    }));
    return { span: whole, suggestions };
  }

  const suggestions = namesInStatement({ scope, qualifier, prefix, before }, names);
  return { span: whole, suggestions, isIncomplete: true };
}
