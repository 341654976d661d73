import type { Location } from "../../model/location.js";
import { entitiesOf } from "../../model/properties.js";
import type { ObjectSite } from "../../model/whole-objects.js";
import type { PlanContext } from "../context.js";
import type { Argument, PathStart } from "../parameters.js";
import * as problems from "../problems/binding-objects.js";
import { type Field, namesOf, type Table } from "./fields.js";
import { nameOf, reach } from "./paths.js";

export function checkRow(fields: readonly Field[], table: Table, location: Location, context: PlanContext): void {
  const missing = table.columns.filter(
    (column) => column.notNull && !column.isFilled && !fields.some((field) => field.column === column),
  );
  if (missing.length > 0)
    context.report(problems.requiredColumns(context.subject, table.name, namesOf(missing)), location);
}

export function checkPatch(
  fields: readonly Field[],
  site: ObjectSite,
  all: readonly Argument[],
  context: PlanContext,
): void {
  const { subject } = context;
  const leadsTo = (path: readonly string[], target: PathStart): boolean => {
    const reached = reach(path, all, context);
    return !("code" in reached) && reached.argument === target.argument && nameOf(reached) === nameOf(target);
  };
  const isPinned = (field: Field): boolean => {
    const { name, primaryKey } = field.column;
    if (site.pins.some(({ column, path }) => column === name && leadsTo(path, field))) return true;
    const { columns = [], constraint, inserted = [] } = site.conflict ?? {};
    const isTarget = columns.includes(name) || constraint === primaryKey;
    return isTarget && inserted.some((path) => leadsTo(path, field) || leadsTo(path, field.object));
  };
  for (const field of fields) {
    const { object, property, column, location } = field;
    const entities = entitiesOf(object.use).filter(({ properties }) => properties.includes(property));
    const concerns = [property, ...entities];
    const name = nameOf(field);
    if (site.assigned.includes(column.name) || fields.find((other) => other.column === column) !== field)
      context.report(problems.assignedTwice(subject, name, column.name), location);
    else if (column.primaryKey !== undefined && !column.generated && !isPinned(field))
      context.report({ ...problems.changedKey(subject, name, `${site.alias}.${column.sqlName}`), concerns }, location);
    if (property.hasDefault && entities.some(({ construction }) => construction.kind !== "literal"))
      context.report({ ...problems.initializedPatch(subject, name, object.use.text), concerns }, location);
  }
}
