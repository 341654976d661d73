// What the plan of a fold says about one node or field, and the small expressions that follow from it.
import { allowsAbsence } from "../generator/model/properties.js";
import type {
  ChildPlan,
  ColumnPlan,
  EntityPlan,
  FieldPlan,
  NodePlan,
  Presence,
  TreePlan,
  UnionPlan,
} from "../generator/model/result-plan.js";
import type { TypeUse } from "../generator/model/types.js";
import { type FieldValue, leftOutWhenAbsent } from "./construct.js";
import { absentValue } from "./decode.js";
import type { OutputFile } from "./file.js";
import { literal, object } from "./syntax.js";

/**
 * Whether a child needs every row of its parent: it is a collection, may first appear in a later row, or must be
 * unique.
 */
export function isGathered(source: FieldPlan["source"]): source is ChildPlan {
  if (source.kind !== "one") return source.kind === "many";
  return source.key.length > 0 || source.presence.length > 0 || isBranch(source.node);
}

export function isBranch(node: NodePlan): boolean {
  if (node.kind === "union") return node.variants.some((variant) => isBranch(variant.node));
  return node.kind === "entity" && node.fields.some(({ source }) => isGathered(source));
}

export function readsRow(node: EntityPlan | UnionPlan, opens: boolean): boolean {
  return (
    node.kind === "union" || node.fields.some(({ source }) => source.kind !== "end" && !(opens && isGathered(source)))
  );
}

export function positionOf({ index }: ColumnPlan, first: number | undefined): string {
  if (first === undefined) return `${index}`;
  return index === first ? "first" : `first + ${index - first}`;
}

export function typeOf(file: OutputFile, use: TypeUse): string {
  return allowsAbsence(use) ? `${file.types.of(use)} | ${absentValue(use)}` : file.types.of(use);
}

/** A key that the statement does not select is sent as the column that it is compared by. */
export function sentPresence({ key, compared, presence }: Presence): number[] {
  return presence.map((index) => (index < 0 ? compared[key.indexOf(index)]! : index));
}

export function treeColumns({ own, parent, repeats, label }: TreePlan): string {
  return object({
    key: literal(own.compared),
    parent: literal(parent.compared),
    repeats: `${repeats}`,
    label: literal(label),
  });
}

export function isAbsent({ presence }: ChildPlan): string {
  return presence.map((index) => `row.isNull(${index})`).join(" && ");
}

export function finished(local: string, { property }: FieldPlan, { kind, presence }: ChildPlan): string {
  const value = `${local}.finish()`;
  if (kind === "many") return property.use.type.kind === "set" ? `new Set(${value})` : value;
  if (presence.length === 0) return `${value}!`;
  return property.use.allowsNull ? `${value} ?? null` : value;
}

export function valueOf({ property, source }: FieldPlan, expression: string): FieldValue {
  const mayBeUnset = source.kind !== "many" && leftOutWhenAbsent(property);
  return { property, expression, unsetWhen: mayBeUnset ? ["undefined"] : [] };
}
