import { labelPrefix } from "../../../../runtime/naming/labels.js";
import { nestingOf } from "../../../model/properties.js";
import type { Columns } from "../../columns.js";
import { unselectedRecursion } from "../../problems/unused.js";
import type { Finding } from "./finding.js";

/**
 * Where a self-referencing type's columns end, a required property is empty or null although the database may hold
 * values.
 */
export function unselectedRecursions({ unfilled, context }: Columns): Finding[] {
  const required = unfilled.filter(({ property }) => !property.omissible);
  return required
    .filter(({ name }, position) => required.findIndex((other) => other.name === name) === position)
    .map(({ property, entity, name, prefix }) => {
      const nesting = nestingOf(property)!;
      const value = nesting.as !== "one" ? "empty" : property.use.allowsNull ? "null" : "undefined";
      const problem = unselectedRecursion(context.subject, name, value, `${labelPrefix(prefix, nesting)}…`);
      return { problem: { ...problem, concerns: [property, entity] }, indexes: [] };
    });
}
