import { CompletionItemKind } from "vscode-languageserver";
import type { ListedRelation, SchemaListing } from "../../model/listing.js";
import type { ScopeColumn } from "../scope/columns.js";
import type { FromItem } from "../scope/items.js";
import { distinct, type Suggestion } from "./suggestion.js";

const MOST_FUNCTIONS = 50;

export interface Names {
  readonly listing: SchemaListing;
  /** A dotted name, with the quotes that SQL needs. */
  readonly spell: (...path: string[]) => string;
}

/** Those of a schema; without one, all of them, with their schemas where they need those. */
export function relations(schema: string | undefined, { listing, spell }: Names): Suggestion[] {
  const rank = ({ kind, isVisible }: ListedRelation): number => (kind === "partition" ? 2 : isVisible ? 0 : 1);
  return listing.relations
    .filter((relation) => schema === undefined || relation.schema === schema)
    .sort((a, b) => rank(a) - rank(b))
    .map((relation) => {
      const path = schema !== undefined || relation.isVisible ? [relation.name] : [relation.schema, relation.name];
      return {
        label: path.join("."),
        text: spell(...path),
        kind: relation.kind === "view" ? CompletionItemKind.Interface : CompletionItemKind.Class,
        detail: relation.kind,
        comment: relation.comment,
      };
    });
}

export function schemas({ listing, spell }: Names): Suggestion[] {
  const own = [...listing.relations, ...listing.routines.filter(({ isBuiltIn }) => !isBuiltIn)];
  return [...new Set(own.map(({ schema }) => schema))].map((label) => ({
    label,
    text: spell(label),
    kind: CompletionItemKind.Module,
    detail: "schema",
  }));
}

export function aliases(items: readonly FromItem[], { spell }: Names): Suggestion[] {
  const kind = CompletionItemKind.Variable;
  return distinct(
    items.flatMap(({ alias, relation, cte }) =>
      alias ? { label: alias, text: spell(alias), kind, detail: relation?.join(".") ?? cte?.alias ?? "query" } : [],
    ),
  );
}

/** With a `qualifier`, the column is written after that. */
export function column({ name, origin }: ScopeColumn, { spell }: Names, qualifier?: string): Suggestion {
  const source = qualifier ?? origin?.relation.name;
  const type = origin && `${origin.column.type}${origin.column.notNull ? " not null" : ""}`;
  return {
    label: name,
    text: qualifier === undefined ? spell(name) : spell(qualifier, name),
    kind: CompletionItemKind.Field,
    detail: [type, source && `(${source})`].filter(Boolean).join(" "),
    comment: origin?.column.comment,
  };
}

/** The user's come first. The built-in ones are thousands, so they wait for a first letter. */
export function functions(schema: string | undefined, prefix: string, { listing, spell }: Names): Suggestion[] {
  const start = prefix.toLowerCase();
  return listing.routines
    .filter((routine) => (schema === undefined ? routine.isVisible : routine.schema === schema))
    .filter(({ name, isBuiltIn }) => name.toLowerCase().startsWith(start) && (start !== "" || !isBuiltIn))
    .sort((a, b) => Number(a.isBuiltIn) - Number(b.isBuiltIn) || a.name.length - b.name.length)
    .slice(0, MOST_FUNCTIONS)
    .map(({ name, isBuiltIn, signatures, comment }) => ({
      label: name,
      // Some built-in functions are keywords, such as `left`, and need no quotes in a call.
      text: isBuiltIn ? name : spell(name),
      kind: CompletionItemKind.Function,
      detail: signatures[0]!,
      comment: [comment, ...signatures.slice(1)].filter(Boolean).join("\n"),
    }));
}
