import { matches } from "../../../runtime/naming/labels.js";
import type { Location } from "../../model/location.js";
import { boundProperties, elementOf, entitiesOf, isObject } from "../../model/properties.js";
import { nearest } from "../../model/suggest.js";
import type { PropertyModel } from "../../model/types.js";
import type { WritableColumn } from "../../model/whole-objects.js";
import type { PlanContext } from "../context.js";
import type { PathStart } from "../parameters.js";
import { ambiguousProperty } from "../problems/binding.js";
import * as problems from "../problems/binding-objects.js";
import { nameOf, type Reached } from "./paths.js";

/** A property of a whole object, and the column that it is written to. */
export interface Field extends PathStart {
  readonly object: Reached;
  readonly property: PropertyModel;
  readonly column: WritableColumn;
  readonly mayBeAbsent: boolean;
  /** Of the object's parameter in the SQL. */
  readonly location: Location;
}

export interface Table {
  readonly name: string;
  readonly columns: readonly WritableColumn[];
}

export function fieldsOf(object: Reached, table: Table, location: Location, context: PlanContext): Field[] {
  const { subject, names } = context;
  const entities = entitiesOf(object.use);
  const properties = entities.flatMap(boundProperties).filter(({ relation }) => relation?.kind !== "many");
  const columnsOf = (property: PropertyModel): WritableColumn[] => {
    const named = { name: property.name, column: names.column(property, "write") };
    const found = table.columns.filter(({ name }) => matches(named, name));
    const exact = found.filter(({ name }) => name === property.name);
    return exact.length > 0 ? exact : found;
  };
  const taken = properties.flatMap(columnsOf);
  const free = table.columns.filter((column) => !taken.includes(column) && !column.generated);
  const fields: Field[] = [];
  for (const property of properties) {
    // The variants of a union each declare the properties that they share.
    const declared = properties.filter(({ name }) => name === property.name);
    const path = { argument: object.argument, rest: [...object.rest, property.name] };
    const [column, ...others] = columnsOf(property);
    const rival = fields.find((field) => field.column === column || field.property.name === property.name);
    if (rival?.property.name === property.name && rival.column === column) continue;
    if (!column) {
      if (declared[0] === property && !isLeftOut(property, free))
        context.report(problems.propertyWithoutColumn(subject, nameOf(path), table.name, namesOf(free)), location);
    } else if (others.length > 0 || rival?.property.name === property.name) {
      const columns = namesOf([...(rival ? [rival.column] : []), column, ...others]);
      context.report(problems.severalColumns(subject, nameOf(path), columns), location);
    } else if (rival) {
      const problem = ambiguousProperty(subject, column.name, [rival.property.name, property.name]);
      context.report({ ...problem, remedy: "Give one of them a @ColumnName, or leave it out of the type." }, location);
    } else {
      if (column.generated) context.report(problems.generatedColumn(subject, nameOf(path), column.name), location);
      const mayBeAbsent =
        object.mayBeAbsent || declared.length < entities.length || declared.some(({ use }) => use.allowsUndefined);
      fields.push({ ...path, object, property, column, mayBeAbsent, location });
    }
  }
  return fields;
}

/** Getters and collections need no column, unless an annotation or a near miss shows that one was meant. */
function isLeftOut(
  { name, use, write, isGetter, json, columnName }: PropertyModel,
  free: readonly WritableColumn[],
): boolean {
  if (write.kind === "none" || isGetter) return true;
  const element = elementOf(use);
  if (!element || json || columnName.write !== undefined) return false;
  return isObject(element) || nearest(name, namesOf(free.filter(({ isArray }) => isArray))) === undefined;
}

export function namesOf(columns: readonly WritableColumn[]): string[] {
  return columns.map(({ name }) => name);
}
