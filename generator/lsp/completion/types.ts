import { CompletionItemKind } from "vscode-languageserver";
import type { Scope } from "../scope/index.js";
import type { Term } from "../scope/terms.js";
import type { Names } from "./names.js";
import { distinct, type Suggestion } from "./suggestion.js";

const BUILT_IN =
  `text, integer, bigint, boolean, numeric, uuid, jsonb, json, timestamptz, timestamp, date, time, interval,
  smallint, real, double precision, varchar, bytea, inet, cidr, tsvector, tsquery, regconfig, regclass, jsonpath,
  int4range, int8range, numrange, daterange, tsrange, tstzrange`.split(/,\s*/);

/** Whether a type's name follows these terms: `::`, or the AS of a CAST. */
export function wantsType({ clause, groups }: Scope, before: readonly Term[]): boolean {
  const around = groups.at(-2)?.terms ?? clause.terms;
  const caller = around[around.indexOf(groups.at(-1)!) - 1];
  return before.at(-1)?.text === "::" || (before.at(-1)?.word === "as" && caller?.word === "cast");
}

/** The common built-in types, those of the schema's columns, and the tables' row types. */
export function types(schema: string | undefined, { listing, spell }: Names): Suggestion[] {
  const ofColumns = listing.relations
    .flatMap(({ columns }) => columns)
    .map(({ type }) => type.replace(/\([\w, ]*\)(?!.*")|\[\]$/g, ""));
  const ofRows = listing.relations.map((one) => spell(...(one.isVisible ? [] : [one.schema]), one.name));
  const head = schema === undefined ? "" : `${spell(schema)}.`;
  return distinct(
    [...BUILT_IN, ...ofColumns, ...ofRows]
      .filter((name) => name.startsWith(head))
      .map((name) => name.slice(head.length))
      .map((text) => ({ label: text.replaceAll('"', ""), text, kind: CompletionItemKind.TypeParameter })),
  );
}
