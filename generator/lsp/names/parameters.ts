import type { Location, Span } from "../../model/location.js";
import { elementOf, entitiesOf } from "../../model/properties.js";
import type { TypeUse } from "../../model/types.js";
import { propertiesNamed, startOf } from "../../plan/parameters.js";
import type { Insight } from "../../run/insight.js";
import type { Cursor } from "../context.js";
import { argumentsIn, quietContext } from "./variants.js";

/** The parameter or property that one segment of a `:path` or a `{{splice}}` names. */
export interface Segment {
  readonly name: string;
  readonly span: Span;
  readonly isLast: boolean;
  /** One for each variant of a union that has it. */
  readonly declarations: readonly { readonly location: Location; readonly use: TypeUse }[];
}

/** `path` is the span of the names and their dots. */
export function segmentAt(cursor: Cursor, path: Span, insight: Insight): Segment | undefined {
  const names = cursor.sql.text.slice(path.start, path.end).split(".");
  const before = cursor.sql.text.slice(path.start, Math.max(path.start, cursor.offset)).split(".").slice(0, -1);
  const name = names[before.length];
  if (name === undefined) return undefined;
  const context = quietContext(insight);
  const start = startOf([...before, name], argumentsIn(cursor), context);
  if ("code" in start) return undefined;
  const { position, use } = start.argument;
  let declarations = [{ location: cursor.known!.draft.parameters[position]!.location, use }];
  for (const segment of start.rest) {
    declarations = declarations
      .flatMap(({ use }) => entitiesOf(elementOf(use) ?? use))
      .flatMap((entity) => propertiesNamed(segment, entity, context).slice(0, 1));
  }
  const from = path.start + before.reduce((length, one) => length + one.length + 1, 0);
  const span = { start: from, end: from + name.length };
  return declarations.length > 0 ? { name, span, isLast: span.end === path.end, declarations } : undefined;
}
