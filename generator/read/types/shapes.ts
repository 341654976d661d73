import type { ts } from "ts-morph";
import type { Findings } from "../findings.js";
import type { Scope } from "../scope.js";
import { classShape, type Shape } from "./classes.js";
import { hasSymbolKey, isClassType, isOptional, partsOf } from "./compiler.js";
import { readonlySourceOf } from "./lineage.js";
import { isMethod, plainSlots, type Slot } from "./slot.js";

/** How an object type is built, and from what. */
export function shapeOf(scope: Scope, type: ts.Type, findings: Findings): Shape {
  const classes = partsOf(type).filter(isClassType);
  if (classes.length === 1) return classShape(scope, type, classes[0]!.symbol, findings);
  const source = readonlySourceOf(scope.checker, type);
  if (source && isClassType(source)) {
    const instance = classShape(scope, source, source.symbol, findings);
    return { ...instance, slots: instance.slots.map(frozen) };
  }
  const slots = plainSlots(scope, type);
  const method = requiredMethodOf(scope, type);
  if (!method) return { construction: { kind: "literal" }, slots };
  const reason = `it is built as a plain object, which would lack the method ${method.name}`;
  const remedy = `Use a class, or leave the method out: Omit<…, "${method.name}">.`;
  return { construction: { kind: "impossible", reason, remedy }, slots };
}

function requiredMethodOf({ checker, annotations }: Scope, type: ts.Type): ts.Symbol | undefined {
  return type
    .getProperties()
    .filter((member) => !isOptional(member) && !hasSymbolKey(member) && isMethod(checker, member))
    .find((method) => !annotations.on(annotations.withOverridden(method)).Ignore);
}

function frozen(slot: Slot): Slot {
  const isWritable = slot.write.kind === "assign" && slot.write.access === "public";
  return isWritable ? { ...slot, write: { kind: "assign", access: "readonly" } } : slot;
}
