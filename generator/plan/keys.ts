import { keyColumns } from "../../runtime/naming/assign.js";
import { labelPrefix } from "../../runtime/naming/labels.js";
import { type Assignment, LIST_KEY, LIST_VALUE } from "../../runtime/naming/shape.js";
import { entitiesOf, isObject, mappedProperties, type Nesting } from "../model/properties.js";
import type { TypeUse } from "../model/types.js";
import type { Columns } from "./columns.js";
import { missingKey, scalarListColumns } from "./problems/mapping.js";
import { schemaKey } from "./schema-key.js";
import type { Shapes } from "./shapes.js";

/** The columns of an entity's key; undefined unless all of it is in the type, and selected. */
export function keyOf(use: TypeUse, assignment: Assignment, shapes: Shapes): number[] | undefined {
  const isWhole = entitiesOf(use).every(({ droppedKeys }) => droppedKeys.length === 0);
  return isWhole ? keyColumns(shapes.of(use), assignment) : undefined;
}

/** The key of a node that rows are folded into. */
export function requireKey(
  use: TypeUse,
  assignment: Assignment,
  shapes: Shapes,
  columns: Columns,
): number[] | undefined {
  const marksNone = entitiesOf(use).every(
    (entity) => entity.droppedKeys.length === 0 && !mappedProperties(entity).some(({ primaryKey }) => primaryKey),
  );
  const key = marksNone ? schemaKey(assignment, columns) : keyOf(use, assignment, shapes);
  if (key) return key;
  for (const entity of entitiesOf(use)) {
    const keys = mappedProperties(entity).filter((property) => property.primaryKey);
    const unselected = keys.filter((property) => {
      const member = shapes.member(property);
      return !assignment.columns.has(member) && !assignment.children.has(member);
    });
    const lacking = [...entity.droppedKeys, ...unselected.map(({ name }) => name)];
    // A required key property without a column already has the missing-column error.
    const isReported = unselected.some((property) => !property.omissible);
    if ((keys.length === 0 || lacking.length > 0) && !isReported) {
      columns.fail(missingKey(columns.context.subject, entity.name ?? use.text, lacking));
    }
  }
  return undefined;
}

/** The key of a collection's elements, be they entities or scalars. */
export function elementKey(
  name: string,
  nesting: Nesting,
  child: Assignment,
  shapes: Shapes,
  columns: Columns,
): number[] | undefined {
  if (isObject(nesting.use)) return requireKey(nesting.use, child, shapes, columns);
  if (nesting.as === "array" && !(child.columns.has(LIST_KEY) && child.columns.has(LIST_VALUE))) {
    return columns.fail(scalarListColumns(columns.context.subject, name, labelPrefix("", nesting)));
  }
  return keyColumns(shapes.ofNested(nesting), child);
}
