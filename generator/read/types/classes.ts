import { ts } from "ts-morph";
import type { Construction } from "../../model/types.js";
import { namesIn } from "../annotations/combine.js";
import type { Findings } from "../findings.js";
import { declaredSymbol } from "../names/symbols.js";
import { attempt, fail } from "../problems/problem.js";
import { unusableCreator } from "../problems/types.js";
import type { Lookups } from "../lookups.js";
import { describe, hasModifier, isHidden } from "../syntax.js";
import { assignersOf, fieldProperties, isPrivateName } from "./class-fields.js";
import { fillByName, stem } from "./class-parameters.js";
import { genericOf, isAnything, isFunctionType, partsOf } from "./compiler.js";
import type { RawProperty } from "./raw-property.js";

export interface ObjectStructure {
  readonly construction: Construction;
  readonly rawProperties: readonly RawProperty[];
}

interface Creator {
  readonly name: string;
  readonly signatures: readonly ts.Signature[];
}

/** `type` is an instance of the class, or an intersection with one. */
export function classStructure(
  lookups: Lookups,
  type: ts.Type,
  symbol: ts.Symbol,
  findings: Findings,
): ObjectStructure {
  const creator = attempt(findings.diagnostics, () => findCreator(lookups, symbol, findings));
  const signatures = creator?.signatures ?? lookups.checker.getTypeOfSymbol(symbol).getConstructSignatures();
  const fields = fieldProperties(lookups, type);
  const rawProperties = joinBackingFields(bestFilling(lookups, signatures, fields));
  const closed = rawProperties.filter((raw) => isPrivateName(raw) && raw.write.kind === "none");
  const locked = closed.find((raw) => needsSetter(lookups, raw, rawProperties));
  return {
    construction: locked ? unsettable(locked) : constructionOf(lookups, symbol, creator, signatures),
    rawProperties: rawProperties.filter((raw) => !closed.includes(raw)),
  };
}

/** Of several overloads, the one that leaves the fewest inputs without a property, and then takes the most. */
function bestFilling(
  lookups: Lookups,
  signatures: readonly ts.Signature[],
  fields: readonly RawProperty[],
): readonly RawProperty[] {
  const taken = (rawProperties: readonly RawProperty[]): number =>
    rawProperties.filter(({ write }) => write.kind === "argument").length;
  const fillings = signatures.map((signature) => fillByName(lookups, signature, fields));
  return fillings.sort((a, b) => a.length - b.length || taken(b) - taken(a))[0] ?? fields;
}

/** A hidden `_name` or `#name` is one property with a `name` that can be both read and written. */
function joinBackingFields(rawProperties: readonly RawProperty[]): RawProperty[] {
  const accessorOf = (field: RawProperty): RawProperty | undefined =>
    field.read !== "public" && field.write.kind !== "argument" && field.name !== stem(field.name)
      ? rawProperties.find(
          (raw) => raw.name === stem(field.name) && raw.write.kind !== "none" && raw.declarations.some(ts.isAccessor),
        )
      : undefined;
  return rawProperties
    .filter((raw) => !accessorOf(raw))
    .map((raw) => {
      const field = rawProperties.find((other) => accessorOf(other) === raw);
      if (!field) return raw;
      const isAssigned = raw.write.kind === "assign";
      return {
        ...raw,
        declarations: [...new Set([...raw.declarations, ...field.declarations])],
        ...(isAssigned && { hasDefault: field.hasDefault, omissible: field.omissible }),
      };
    });
}

/**
 * A `#private` field that nothing fills is inner state if the class gives it a value. One that is annotated, or that a
 * getter shows, would pass for a column's value.
 */
function needsSetter({ annotations }: Lookups, field: RawProperty, rawProperties: readonly RawProperty[]): boolean {
  const getter = rawProperties.find(({ name }) => name === stem(field.name));
  if (annotations.on([...field.declarations, ...(getter?.declarations ?? [])]).Ignore) return false;
  if (namesIn(annotations.on(field.declarations)).length > 0) return true;
  const assigners = assignersOf(field);
  if (!getter) return !field.omissible && assigners.length === 0;
  return !assigners.some((member) => !ts.isMethodDeclaration(member) || hasModifier(member, ts.ModifierFlags.Static));
}

function unsettable({ name }: RawProperty): Construction {
  return impossible(
    `nothing can set its field ${name}`,
    `Add a constructor parameter or a setter named ${stem(name)}, or mark the field @Ignore.`,
  );
}

function constructionOf(
  lookups: Lookups,
  symbol: ts.Symbol,
  creator: Creator | undefined,
  signatures: readonly ts.Signature[],
): Construction {
  const ref = lookups.exports.refTo(bindingOf(lookups.checker, symbol), "value");
  if (!ref) return impossible("its class is not exported", "Export the class, so that generated code can import it.");
  const callback = signatures.length === 1 ? requiredCallback(lookups, signatures[0]!) : undefined;
  if (callback) {
    return impossible(
      `no column can fill its parameter ${callback.name}, a function`,
      "Make the parameter optional, or add a @Creator that supplies it.",
    );
  }
  if (creator) return { kind: "class", ref, creator: creator.name };
  const addCreator = "mark a static method that builds it with @Creator";
  if (symbol.declarations?.some((node) => hasModifier(node, ts.ModifierFlags.Abstract))) {
    return impossible(
      "its class is abstract",
      `Use a subclass or a discriminated union of subclasses, or ${addCreator}.`,
    );
  }
  if (signatures.some(({ declaration }) => declaration && isHidden(declaration))) {
    return impossible("its constructor is not public", `Make the constructor public, or ${addCreator}.`);
  }
  return { kind: "class", ref };
}

/** The constant of `const Movie = class {}`, or else the class itself. */
function bindingOf(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  const parent = symbol.valueDeclaration?.parent;
  return parent && ts.isVariableDeclaration(parent) ? declaredSymbol(checker, parent) : symbol;
}

function requiredCallback({ checker, annotations }: Lookups, signature: ts.Signature): ts.Symbol | undefined {
  return signature.parameters.find((parameter) => {
    const node = parameter.declarations?.find(ts.isParameter);
    if (!node || checker.isOptionalParameter(node) || annotations.on([node]).Ignore) return false;
    return isFunctionType(checker, checker.getTypeOfSymbol(parameter));
  });
}

function impossible(reason: string, remedy: string): Construction {
  return { kind: "impossible", reason, remedy };
}

function findCreator({ checker, annotations }: Lookups, symbol: ts.Symbol, findings: Findings): Creator | undefined {
  const methods = (symbol.declarations ?? [])
    .filter(ts.isClassLike)
    .flatMap(({ members }) => members.filter(ts.isMethodDeclaration));
  findings.consult(
    annotations,
    methods.filter((method) => hasModifier(method, ts.ModifierFlags.Static)),
  );
  const [method, second] = methods.filter((node) => annotations.on([node]).Creator);
  if (!method) return undefined;
  const refuse = (node: ts.Node, fault: string): never =>
    fail(unusableCreator(annotations.on([node]).Creator!.location, describe(node), fault));
  if (second) refuse(second, `${describe(method)} is one already`);
  if (isHidden(method) || ts.isPrivateIdentifier(method.name)) refuse(method, "it is not public");
  const member = checker.getSymbolAtLocation(method.name)!;
  const signatures = checker.getTypeOfSymbol(member).getCallSignatures();
  const instance = checker.getDeclaredTypeOfSymbol(symbol);
  const isInstance = (type: ts.Type): boolean =>
    isAnything(type) ||
    partsOf(type).some((part) => genericOf(part) === instance) ||
    checker.isTypeAssignableTo(type, instance);
  const stray = signatures.map((signature) => signature.getReturnType()).find((type) => !isInstance(type));
  if (stray) refuse(method, `it returns ${checker.typeToString(stray)}`);
  return { name: member.name, signatures };
}
