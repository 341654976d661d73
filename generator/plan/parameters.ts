import { propertiesCalled } from "../../runtime/naming/labels.js";
import type { ParameterModel, StatementDraft } from "../model/declarations.js";
import { boundProperties, elementOf, entitiesOf, isObject } from "../model/properties.js";
import type { EntityType, PropertyModel, TypeUse } from "../model/types.js";
import type { PlanContext } from "./context.js";
import { unknownParameter } from "./problems/binding.js";
import type { Problem } from "./problems/problem.js";

/** A method parameter as the SQL sees it: in a batch, an array stands for one of its items. */
export interface Argument {
  readonly position: number;
  readonly name: string | undefined;
  readonly use: TypeUse;
  readonly isItem: boolean;
}

export function argumentsOf({ action, parameters }: StatementDraft): Argument[] {
  const ofKind = (kind: "array" | "set"): ParameterModel[] =>
    parameters.filter(({ use, singleValue }) => action.kind === "batch" && use.type.kind === kind && !singleValue);
  // Beside an array a Set is one value, and two Sets have no common order to be zipped in.
  const zipped = ofKind("array").length === 0 && ofKind("set").length === 1 ? ofKind("set") : ofKind("array");
  return parameters.map((parameter, position) => {
    const isItem = zipped.includes(parameter);
    return { position, name: parameter.name, use: isItem ? elementOf(parameter.use)! : parameter.use, isItem };
  });
}

/** The properties that a path's segment can mean: by their own name, else by their column's. */
export function propertiesNamed(segment: string, entity: EntityType, { names }: PlanContext): PropertyModel[] {
  const named = boundProperties(entity).map((property) => ({
    name: property.name,
    column: names.column(property, "write"),
    property,
  }));
  return propertiesCalled(segment, named).map(({ property }) => property);
}

export function propertyNamesOf(use: TypeUse): string[] {
  return [...new Set(entitiesOf(use).flatMap((entity) => boundProperties(entity).map(({ name }) => name)))];
}

export interface PathStart {
  readonly argument: Argument;
  readonly rest: readonly string[];
}

/** The argument that a path starts at. The prefix of the only object, or of a batch's only object item, is optional. */
export function startOf(path: readonly string[], all: readonly Argument[], context: PlanContext): PathStart | Problem {
  const first = path[0]!;
  const named = all.find(({ name }) => name === first);
  if (named) return { argument: named, rest: path.slice(1) };
  const objects = all.filter(({ use }) => isObject(use));
  const items = objects.filter(({ isItem }) => isItem);
  const implied = items.length === 1 ? items[0] : objects.length === 1 ? objects[0] : undefined;
  if (implied && entitiesOf(implied.use).some((entity) => propertiesNamed(first, entity, context).length > 0)) {
    return { argument: implied, rest: path };
  }
  const parameters = all.flatMap((argument) =>
    argument.name === undefined ? [] : [{ name: argument.name, argument }],
  );
  const [loosely, rival] = propertiesCalled(first, parameters);
  if (loosely && !rival) return { argument: loosely.argument, rest: path.slice(1) };
  const known = [...parameters.map(({ name }) => name), ...(implied ? propertyNamesOf(implied.use) : [])];
  return unknownParameter(context.subject, first, known, implied ? [] : objects.flatMap(({ name }) => name ?? []));
}
