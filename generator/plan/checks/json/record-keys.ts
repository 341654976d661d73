import { NAMING_STRATEGIES } from "../../../../runtime/naming/strategies.js";
import type { RecordInput } from "../../../model/json-facts.js";
import { storedProperties } from "../../../model/properties.js";
import type { EntityType, PropertyModel } from "../../../model/types.js";
import type { PlanContext } from "../../context.js";
import { type Problem, warning } from "../../problems/problem.js";
import { meantFor } from "./similar-names.js";

/** The columns that no key fills. The server matches the two exactly, and says nothing of those that it misses. */
export function unfilledColumns(
  { routine, columns, path }: RecordInput,
  entities: readonly EntityType[],
  { subject, names }: PlanContext,
): Problem[] {
  if (entities.some((entity) => entity.rest)) return [];
  const properties = entities.flatMap(storedProperties);
  const keys = properties.map((property) => names.jsonKey(property));
  const spare = keys.filter((key) => !columns.some(({ name }) => name === key));
  const keepsColumn = (property: PropertyModel, key: string): boolean =>
    spare.includes(names.jsonKey(property)) || key === names.jsonKey(property);
  // A table has columns that a statement need not fill, but a column list is written for the purpose.
  const isListed = routine.includes("_to_");
  return columns.flatMap(({ name }) => {
    if (keys.includes(name)) return [];
    const owner = properties.find((property) => names.column(property, "write") === name);
    const property = owner ?? properties[keys.indexOf(meantFor(name, spare)!)];
    if (!property && !isListed) return [];
    const message = `${subject}: :${path.join(".")} has no key "${name}", so ${routine} leaves that column unfilled.`;
    const key = property && names.jsonKey(property);
    const strategy = Object.entries(NAMING_STRATEGIES).find(([, rename]) =>
      properties.every((one) => (one === property ? rename(one.name) === name : keepsColumn(one, rename(one.name)))),
    );
    const mend = strategy ? `Mark its type @Naming("${strategy[0]}")` : `Rename the property to ${name}`;
    const remedy = property
      ? `Its key is "${key}". ${mend}${isListed ? `, or name the column "${key}", with the quotes` : ""}.`
      : `Add a property ${name}, or drop the column from the list.`;
    return [{ ...warning("SM3040", message, remedy), concerns: [...(property ? [property] : []), ...entities] }];
  });
}
