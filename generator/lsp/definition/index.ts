import type { Location as ProtocolLocation } from "vscode-languageserver";
import type { ListedRelation } from "../../model/listing.js";
import { locate, type Location, type Span } from "../../model/location.js";
import type { Insight } from "../../run/insight.js";
import { relationOrigin } from "../../schema/origins/relations.js";
import { routineOrigins } from "../../schema/origins/routines.js";
import type { FileContext } from "../context.js";
import { protocolLocation } from "../document.js";
import { type Named, namedAt } from "../names/index.js";
import { segmentAt } from "../names/parameters.js";
import { entriesAt } from "../names/results.js";
import { clausesOf } from "../scope/clauses.js";
import { fromSaved } from "../saved.js";
import { findRelation } from "../scope/columns.js";
import type { FromItem } from "../scope/items.js";
import { isComma, lastName, splitAt } from "../scope/terms.js";
import { historyOf } from "./migrations.js";

export async function definition(context: FileContext, at: number): Promise<ProtocolLocation[] | undefined> {
  const named = await namedAt(context, at);
  const places = named ? await placesOf(named, context.insight) : [];
  const distinct = new Map(places.map((place) => [`${place.file} ${place.start}`, place]));
  return distinct.size > 0 ? [...distinct.values()].map(protocolLocation) : undefined;
}

async function placesOf({ cursor, subject, listing }: Named, insight: Insight): Promise<Location[]> {
  async function made(relation: ListedRelation | undefined, column?: string): Promise<Location[]> {
    const history = relation && (await historyOf(insight));
    if (!history) return [];
    const table = { schema: relation.schema, name: relation.name };
    // A column that a function or a composite type gave is shown by its table.
    const found = relationOrigin(history, { ...table, column }) ?? relationOrigin(history, table);
    return found ? [fromSaved(found)] : [];
  }

  switch (subject.kind) {
    case "relation":
      return made(subject.relation);
    case "item":
      return [locate(cursor.sql, subject.item.span)];
    case "column": {
      const places = subject.sources.map(async ({ item, column: { name, origin } }) =>
        origin ? made(origin.relation, origin.column.name) : [locate(cursor.sql, labelIn(item.cte ?? item, name))],
      );
      return (await Promise.all(places)).flat();
    }
    case "star":
      return (
        await Promise.all(subject.items.map(({ relation }) => made(relation && findRelation(relation, listing))))
      ).flat();
    case "call": {
      const { routine } = subject;
      const history = routine?.isBuiltIn === false && (await historyOf(insight));
      return history ? routineOrigins(history, routine).map(fromSaved) : [];
    }
    case "parameter":
      return segmentAt(cursor, subject.span, insight)?.declarations.map(({ location }) => location) ?? [];
    case "label":
      return (await entriesAt(cursor, subject.term, insight))
        .flatMap(({ after, results }) => (after === "" ? results : []))
        .flatMap(({ takers }) => takers.flatMap(({ property }) => property?.location ?? []));
  }
}

/** Where a subquery or CTE labels a column that it computes, else its own name. */
function labelIn({ query, span }: FromItem, name: string): Span {
  const list = clausesOf(query?.terms ?? []).find(({ kind }) => kind === "select" || kind === "returning");
  const ends = splitAt(list?.terms ?? [], isComma).map((entry) => entry.at(-1));
  return ends.find((term) => lastName(term) === name) ?? span;
}
