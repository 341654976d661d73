import { isObject } from "../model/properties.js";
import type { UntypedStatement } from "../model/declarations.js";
import type { PlanContext } from "../plan/context.js";
import { startOf } from "../plan/parameters.js";
import { argumentsOf } from "../plan/parameters.js";
import type { ColumnTypes } from "./columns.js";
import type { TargetColumn } from "./describe.js";
import { isObjectUse, typeServing, type Use } from "./parameter-uses.js";
import { arrayOf, print, type TypeText, Undecided } from "./type-text.js";

export function parameterTypeOf(
  statement: UntypedStatement,
  position: number,
  uses: readonly Use[],
  context: PlanContext,
): TypeText {
  const byPosition = usesByPosition(statement, uses, context);
  const own = byPosition[position]!;
  if (own.length === 0) throw new Undecided("The SQL does not name it.");
  const { rest, singleValue } = statement.parameters[position]!;
  const type = typeServing(own);
  const isArray = /\[\]( \| null)?$/.test(print(type));
  // A batch zips every array, so one that the SQL takes whole has to be an item too.
  if (
    statement.action.kind === "batch" &&
    !singleValue &&
    (isArray || itemsOf(statement, byPosition).includes(position))
  )
    return arrayOf(type);
  if (rest && !print(type).endsWith("[]")) throw new Undecided("The SQL does not use it as a list.");
  return type;
}

/** A name that is no parameter's is a property of the one untyped parameter that can be the sole object. */
function usesByPosition(statement: UntypedStatement, uses: readonly Use[], context: PlanContext): Use[][] {
  const all = argumentsOf(statement);
  const byPosition = all.map((): Use[] => []);
  const bare: Use[] = [];
  for (const use of uses) {
    const start = startOf(use.path, all, context);
    if ("code" in start) bare.push(use);
    else byPosition[start.argument.position]!.push({ ...use, path: start.rest });
  }
  const objects = all.filter(({ use, position }) => isObject(use) || byPosition[position]!.some(isObjectUse));
  const unused = all.filter(({ position, name }) => byPosition[position]!.length === 0 && !name?.startsWith("_"));
  const [sole, rival] =
    objects.length > 0 ? objects : unused.filter(({ position }) => statement.parameterSlots[position]);
  if (sole && !rival) byPosition[sole.position]!.push(...bare);
  return byPosition;
}

/** The untyped parameters that give a batch its items: those named in the plural, else the objects, else all. */
function itemsOf(statement: UntypedStatement, byPosition: readonly Use[][]): number[] {
  const all = argumentsOf(statement);
  const untyped = all.map(({ position }) => position).filter((position) => statement.parameterSlots[position]);
  const plural = untyped.filter(
    (position) => /[^su]s$/.test(all[position]!.name ?? "") || statement.parameters[position]!.rest,
  );
  if (plural.length > 0 || all.some(({ isItem }) => isItem)) return plural;
  const objects = untyped.filter((position) => byPosition[position]!.some(isObjectUse));
  return objects.length > 0 ? objects : untyped;
}

/** COPY cannot fall back on a default, so a column that has one is loaded only if it is listed. */
export function copySourceOf(
  columns: readonly TargetColumn[],
  listed: readonly string[] | undefined,
  types: ColumnTypes,
): TypeText {
  const loaded = columns.filter(({ name, isFilled }) => listed?.includes(name) ?? !isFilled);
  const composite = loaded.find(({ type }) => (type.kind === "array" ? type.element : type).fields);
  if (composite)
    throw new Undecided(
      `COPY cannot load the composite "${composite.name}": list the other columns, or use @SqlBatch.`,
    );
  return ["Iterable<", types.objectOf(loaded.length > 0 ? loaded : columns), ">"];
}
