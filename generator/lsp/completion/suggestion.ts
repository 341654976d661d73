import type { CompletionItem, CompletionList } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Span } from "../../model/location.js";
import { rangeOf } from "../document.js";

export interface Suggestion extends Pick<CompletionItem, "label" | "kind" | "detail" | "filterText"> {
  /** What is written, if that is not the label. */
  readonly text?: string;
  readonly comment?: string | null | undefined;
}

/** Suggestions for one range, best first. */
export interface Offer {
  readonly span: Span;
  readonly suggestions: readonly Suggestion[];
  /** More typing may bring others, so the editor has to ask again. */
  readonly isIncomplete?: boolean;
}

/** `span` is of the file here. In a TypeScript string, `delimiter` is its quote. */
export function listOf(
  { span, suggestions, isIncomplete = false }: Offer,
  document: TextDocument,
  delimiter?: string,
): CompletionList {
  const range = rangeOf(document, span);
  // Editors match an item against all that it replaces, an opening quote included.
  const opening = /^\\?"/.exec(document.getText(range))?.[0] ?? "";
  const escaped = (text: string): string =>
    delimiter ? text.replace(new RegExp(String.raw`[\\${delimiter}]`, "g"), "\\$&") : text;
  const items = suggestions.map(({ text, comment, filterText, ...item }, index): CompletionItem => ({
    ...item,
    ...(comment && { documentation: comment }),
    filterText: opening + (filterText ?? item.label),
    sortText: String(index).padStart(5, "0"),
    textEdit: { range, newText: escaped(text ?? item.label) },
  }));
  return { isIncomplete, items };
}

export function distinct(suggestions: readonly Suggestion[]): Suggestion[] {
  const seen = new Set<string>();
  return suggestions.filter(({ label }) => !seen.has(label) && seen.add(label));
}
