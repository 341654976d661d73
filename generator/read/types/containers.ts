import { ts } from "ts-morph";
import type { TypeModel, TypeUse } from "../../model/types.js";
import {
  genericOf,
  hasObjectFlags,
  hasSymbolKey,
  libName,
  membersOf,
  partsOf,
  typeArgumentsOf,
  withoutNullish,
} from "./compiler.js";

export type Container =
  | { readonly kind: "array" | "set" | "iterable"; readonly element: ts.Type }
  | { readonly kind: "tuple"; readonly elements: readonly ts.Type[]; readonly flags: readonly ts.ElementFlags[] }
  | { readonly kind: "map"; readonly key: ts.Type; readonly value: ts.Type }
  | { readonly kind: "record"; readonly value: ts.Type };

const ITERABLE = /^(Async)?(Iterable|IterableIterator|Generator)$/;

export function containerTypeOf(checker: ts.TypeChecker, type: ts.Type): Container | undefined {
  for (const part of partsOf(type)) {
    const container = libContainer(checker, part);
    if (container) return container;
  }
  const [index] = checker.getIndexInfosOfType(type);
  const isRecord = index && !type.isUnion() && type.getProperties().every(hasSymbolKey);
  return isRecord ? { kind: "record", value: index.type } : undefined;
}

function libContainer(checker: ts.TypeChecker, type: ts.Type): Container | undefined {
  const elements = typeArgumentsOf(checker, type);
  if (checker.isTupleType(type)) {
    return { kind: "tuple", elements, flags: (genericOf(type) as ts.TupleType).elementFlags };
  }
  const [element, value] = elements;
  const name = libName(type.symbol)?.replace(/^Readonly/, "") ?? "";
  if (element && name === "Array") return { kind: "array", element };
  if (element && name === "Set") return { kind: "set", element };
  if (element && value && name === "Map") return { kind: "map", key: element, value };
  if (element && ITERABLE.test(name)) return { kind: "iterable", element };
  // `interface Tags extends Array<string> {}` is another name for the array.
  const isBareInterface = hasObjectFlags(type, ts.ObjectFlags.Interface) && !type.symbol.members?.size;
  const bases = isBareInterface ? (type.getBaseTypes() ?? []) : [];
  return bases.length === 1 ? libContainer(checker, bases[0]!) : undefined;
}

export function tupleModel(flags: readonly ts.ElementFlags[], elements: readonly TypeUse[]): TypeModel {
  const required = flags.filter((flag) => flag & ts.ElementFlags.Required).length;
  const rest = flags.findIndex((flag) => flag & ts.ElementFlags.Variable);
  if (required === flags.length) return { kind: "tuple", elements };
  if (rest >= 0 && rest < flags.length - 1) return { kind: "unsupported", reason: "its rest element is not its last" };
  return { kind: "tuple", elements, open: { required, repeats: rest >= 0 } };
}

const JSON_PRIMITIVE = ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike | ts.TypeFlags.BooleanLike;
const MOST_JSON_TYPES = 50;

/** Such as `type Json = string | number | boolean | null | Json[] | { [key: string]: Json }`. */
export function isRecursiveJson(checker: ts.TypeChecker, root: ts.Type): boolean {
  if (!root.isUnion()) return false;
  const reached = new Set<ts.Type>(root.types);
  let recurs = false;
  for (const type of reached) {
    if (type.flags & JSON_PRIMITIVE) continue;
    const container = containerTypeOf(checker, type);
    const inner =
      container?.kind === "array" ? container.element : container?.kind === "record" ? container.value : undefined;
    if (!inner || reached.size > MOST_JSON_TYPES) return false;
    const members = membersOf(withoutNullish(checker, inner));
    recurs ||= root.types.every((member) => members.includes(member));
    for (const member of members) reached.add(member);
  }
  return recurs;
}
