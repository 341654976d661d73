import type { Assignment } from "../../runtime/naming/shape.js";
import type { PgType } from "../model/pg-type.js";
import { elementOf, entitiesOf, mappedProperties } from "../model/properties.js";
import type { TreePlan } from "../model/result-plan.js";
import { didYouMean } from "../model/suggest.js";
import type { PropertyModel, TypeUse } from "../model/types.js";
import type { Columns } from "./columns.js";
import { comparedColumns } from "./compared-columns.js";
import { builtInName } from "./conversion.js";
import { incomparableParent, unusableTree } from "./problems/trees.js";
import type { Shapes } from "./shapes.js";

/** Types whose equal values have one spelling, although the types differ. */
const FAMILIES = [
  ["int2", "int4", "int8", "numeric"],
  ["text", "varchar", "bpchar", "name"],
];

/** The properties that hold a tree's children: one at most for each variant of a sound type. */
export function subtreesOf(use: TypeUse): PropertyModel[] {
  return entitiesOf(use)
    .flatMap(mappedProperties)
    .filter(({ relation }) => relation?.parentKey);
}

export function treeName(use: TypeUse): string {
  return `${use.text}.${subtreesOf(use)[0]!.name}`;
}

/** How the objects of a type that has `subtreesOf` refer to their parents. `repeats` if one can have several rows. */
export function planTree(
  use: TypeUse,
  assignment: Assignment,
  key: readonly number[],
  repeats: boolean,
  shapes: Shapes,
  columns: Columns,
): TreePlan | undefined {
  const { subject } = columns.context;
  const refuse = (fault: string, remedy: string): undefined =>
    columns.fail(unusableTree(subject, treeName(use), fault, remedy));
  const subtrees = subtreesOf(use);
  const names = subtrees[0]!.relation!.parentKey!;
  const hasTwo = entitiesOf(use).some(
    ({ properties }) => properties.filter((one) => subtrees.includes(one)).length > 1,
  );
  if (hasTwo || subtrees.some(({ relation }) => relation!.parentKey!.join() !== names.join())) {
    return refuse("it has several parentKeys", "Keep one, and declare another type for the other tree.");
  }
  const other = subtrees.map((subtree) => elementOf(subtree.use)!).find(({ type }) => type !== use.type);
  if (other) {
    const remedy = "Declare one type whose children are of that same type, and use it without Pick or Omit.";
    return refuse(`its children are ${other.text}, which is another type`, remedy);
  }
  const properties = entitiesOf(use).flatMap(mappedProperties);
  const parent: number[] = [];
  for (const name of names) {
    const named = properties.filter((property) => property.name === name);
    const index = named.map((one) => assignment.columns.get(shapes.member(one))).find((found) => found !== undefined);
    if (index !== undefined) parent.push(index);
    else if (named.length > 0) return refuse(`no column fills ${name}`, "Select the parent's key into that property.");
    else {
      const known = properties.map((property) => property.name);
      return refuse(
        `it has no property ${name}`,
        `${didYouMean(name, known)}Name the property that has the parent's key.`,
      );
    }
  }
  if (parent.length !== key.length) {
    const sources = key.map((index) => columns.at(index).source).join(", ");
    return refuse(
      `its parentKey does not pair with its key, ${sources}`,
      "List one property for each part of the key.",
    );
  }
  if (parent.every((index, position) => index === key[position])) {
    return refuse("its parentKey is its own key", "Name the property that has the parent's key.");
  }
  for (const [position, index] of parent.entries()) {
    const [reference, own] = [columns.at(index), columns.at(key[position]!)];
    if (!areComparable(reference.type, own.type)) {
      return columns.fail(incomparableParent(subject, treeName(use), reference, own));
    }
  }
  const concerns = [...subtrees, ...entitiesOf(use)];
  return {
    own: { key, compared: comparedColumns(key, columns, concerns) },
    parent: { key: parent, compared: comparedColumns(parent, columns, concerns) },
    repeats,
    label: columns.at(parent.find((index) => !key.includes(index)) ?? parent[0]!).label,
  };
}

function areComparable(a: PgType, b: PgType): boolean {
  const familyOf = (type: PgType): unknown =>
    FAMILIES.find((family) => family.includes(builtInName(type) ?? "")) ?? ("name" in type ? type.name : type.display);
  return familyOf(a) === familyOf(b);
}
