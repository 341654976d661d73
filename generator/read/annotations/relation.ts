import type { Relation } from "../../model/relation.js";
import type { Arguments } from "./arguments.js";

/** The argument of `@OneToMany` or `@OneToOne`. */
export function relation(given: Arguments, kind: Relation["kind"]): Relation {
  const [argument] = given.constants(0, 1);
  if (!argument) return { kind };
  if (argument.kind !== "object") return { kind, namespace: given.name(argument).value };
  const { prefix, parentKey } = given.options(argument, kind === "many" ? ["prefix", "parentKey"] : ["prefix"]);
  if (prefix && parentKey) given.refuse("takes a prefix or a parentKey, and not both", argument.location);
  if (prefix) return { kind, prefix: prefix.kind === "string" ? prefix.value.text : given.name(prefix).value };
  if (!parentKey) return { kind };
  const names = parentKey.kind === "array" ? parentKey.value : [parentKey];
  if (names.length === 0) given.refuse("needs the name of a property here", parentKey.location);
  return { kind, parentKey: names.map((name) => given.name(name).value) };
}
