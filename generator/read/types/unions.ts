import type { ts } from "ts-morph";
import type { TypeModel, TypeUse } from "../../model/types.js";
import { isSameType } from "./compiler.js";
import { containerTypeOf } from "./containers.js";
import { nameOf } from "./lineage.js";
import { literalOf, literalsModel } from "./scalars.js";
import { findDiscriminant } from "./variants.js";

/** The model of a union whose members are not all of one scalar kind. */
export function unionModel(
  checker: ts.TypeChecker,
  union: ts.UnionType,
  useOf: (member: ts.Type) => TypeUse,
): TypeModel {
  const others = union.types.filter((member) => literalOf(checker, member) === undefined);
  const uses = others.map(useOf);
  const values = union.types.flatMap((member) => literalOf(checker, member) ?? []);
  if (values.length === 0)
    return taggedUnion(checker, union, uses) ?? sameKind(checker, union, uses) ?? { kind: "mixed", members: uses };
  const type = literalsModel([...new Set(values)], false);
  const text = type.kind === "boolean" ? "boolean" : values.map((value) => JSON.stringify(value)).join(" | ");
  return { kind: "mixed", members: [{ type, text, allowsNull: false, allowsUndefined: false }, ...uses] };
}

function taggedUnion(checker: ts.TypeChecker, union: ts.UnionType, uses: readonly TypeUse[]): TypeModel | undefined {
  const entities = uses.flatMap(({ type }) => (type.kind === "entity" ? [type] : []));
  const discriminant = entities.length === uses.length ? findDiscriminant(checker, union.types) : undefined;
  if (!discriminant) return undefined;
  const name = nameOf(union);
  const variants = uses.map((use, index) => ({ values: discriminant.values[index]!, use, entity: entities[index]! }));
  return { kind: "union", ...(name !== undefined && { name }), discriminant: discriminant.name, variants };
}

/** `Buffer | Uint8Array`, `T[] | readonly T[]` and `T[] | AsyncIterable<T>` each need only one conversion. */
function sameKind(checker: ts.TypeChecker, union: ts.UnionType, uses: readonly TypeUse[]): TypeModel | undefined {
  if (uses.every(({ type }) => type.kind === "bytes")) return { kind: "bytes", isBuffer: false };
  const elements = union.types.map((member) => {
    const container = containerTypeOf(checker, member);
    return container && "element" in container ? container.element : undefined;
  });
  const first = uses[0]!.type;
  if (!("element" in first) || !elements.every((element) => element && isSameType(checker, element, elements[0]!)))
    return undefined;
  return { kind: uses.every(({ type }) => type.kind === first.kind) ? first.kind : "iterable", element: first.element };
}
