import type { ts } from "ts-morph";
import type { Findings } from "../findings.js";
import type { Lookups } from "../lookups.js";
import { classStructure, type ObjectStructure } from "./classes.js";
import { hasSymbolKey, isClassType, isOptional, partsOf } from "./compiler.js";
import { readonlySourceOf } from "./lineage.js";
import { isMethod, plainProperties, type RawProperty } from "./raw-property.js";

/** How an object type is built, and from what. */
export function structureOf(lookups: Lookups, type: ts.Type, findings: Findings): ObjectStructure {
  const classes = partsOf(type).filter(isClassType);
  if (classes.length === 1) return classStructure(lookups, type, classes[0]!.symbol, findings);
  const source = readonlySourceOf(lookups.checker, type);
  if (source && isClassType(source)) {
    const instance = classStructure(lookups, source, source.symbol, findings);
    return { ...instance, rawProperties: instance.rawProperties.map(frozen) };
  }
  const rawProperties = plainProperties(lookups, type);
  const method = requiredMethodOf(lookups, type);
  if (!method) return { construction: { kind: "literal" }, rawProperties };
  const reason = `it is built as a plain object, which would lack the method ${method.name}`;
  const remedy = `Use a class, or leave the method out: Omit<…, "${method.name}">.`;
  return { construction: { kind: "impossible", reason, remedy }, rawProperties };
}

function requiredMethodOf({ checker, annotations }: Lookups, type: ts.Type): ts.Symbol | undefined {
  return type
    .getProperties()
    .filter((member) => !isOptional(member) && !hasSymbolKey(member) && isMethod(checker, member))
    .find((method) => !annotations.on(annotations.withOverridden(method)).Ignore);
}

function frozen(raw: RawProperty): RawProperty {
  const isWritable = raw.write.kind === "assign" && raw.write.access === "public";
  return isWritable ? { ...raw, write: { kind: "assign", access: "readonly" } } : raw;
}
