import { ts } from "ts-morph";
import type { PropertyWrite } from "../../model/types.js";
import type { Lookups } from "../lookups.js";
import { isPrivateName } from "./class-fields.js";
import { isClassType, isFunctionType, typeArgumentsOf, withoutNullish } from "./compiler.js";
import { containerTypeOf } from "./containers.js";
import { plainProperties, type RawProperty } from "./raw-property.js";
import { scalarModel } from "./scalars.js";
import { whyNotAnEntity } from "./unsupported.js";

/** A value that a constructor or a creator takes: a parameter, or a property of one. */
interface Input extends Pick<RawProperty, "name" | "type" | "optional" | "declarations"> {
  readonly write: PropertyWrite;
  readonly hasDefault: boolean;
}

/** `name`, `_name` and `#name` are one property to a parameter. */
export function stem(name: string): string {
  return name.replace(/^[#_]+/, "");
}

/** Gives each of the signature's inputs to the property of its name, or makes it a property of its own. */
export function fillByName(lookups: Lookups, signature: ts.Signature, fields: readonly RawProperty[]): RawProperty[] {
  let rawProperties = [...fields];
  for (const [position, parameter] of signature.parameters.entries()) {
    const declaration = parameter.valueDeclaration;
    if (!declaration || !ts.isParameter(declaration) || declaration.dotDotDotToken) continue;
    const type = lookups.checker.getTypeOfSymbol(parameter);
    if (isFunctionType(lookups.checker, type)) continue;
    const unpacks = takesProperties(lookups.checker, declaration, type, fields, signature.parameters.length);
    if (unpacks) rawProperties = rawProperties.filter((raw) => !raw.declarations.includes(declaration));
    for (const input of unpacks
      ? keyInputs(lookups, declaration, type, position)
      : [wholeInput(declaration, type, position)]) {
      const index = indexOfName(rawProperties, input.name);
      if (index < 0) rawProperties.push(inputProperty(input));
      else rawProperties[index] = filled(lookups.checker, rawProperties[index]!, input);
    }
  }
  return rawProperties;
}

function indexOfName(rawProperties: readonly RawProperty[], name: string): number {
  const isFree = (raw: RawProperty): boolean => raw.write.kind !== "argument";
  const alike = (raw: RawProperty): boolean => isFree(raw) && stem(raw.name) === stem(name);
  const tests = [
    // A getter `name` over `private _name` comes first, since callers know the property by it.
    (raw: RawProperty) => alike(raw) && raw.name === stem(name) && raw.declarations.some(ts.isAccessor),
    (raw: RawProperty) => isFree(raw) && raw.name === name,
    alike,
  ];
  return tests.map((test) => rawProperties.findIndex(test)).find((index) => index >= 0) ?? -1;
}

/** Whether the parameter is an object of the class's properties, rather than the value of one. */
function takesProperties(
  checker: ts.TypeChecker,
  parameter: ts.ParameterDeclaration,
  given: ts.Type,
  fields: readonly RawProperty[],
  count: number,
): boolean {
  if (!ts.isIdentifier(parameter.name)) return ts.isObjectBindingPattern(parameter.name);
  const type = withoutNullish(checker, given);
  if (type.isUnion() || scalarModel(checker, type) || containerTypeOf(checker, type) || whyNotAnEntity(checker, type))
    return false;
  const field = fields[indexOfName(fields, parameter.name.text)];
  if (!field)
    return (
      (count === 1 && !isClassType(type)) || type.getProperties().some(({ name }) => indexOfName(fields, name) >= 0)
    );
  // `constructor(private props: Props)`, behind getters.
  const getters = fields.filter((raw) => raw.declarations.some(ts.isGetAccessor));
  return (
    field.read !== "public" && count === 1 && !isClassType(type) && getters.some(({ name }) => type.getProperty(name))
  );
}

function wholeInput(parameter: ts.ParameterDeclaration, type: ts.Type, position: number): Input {
  const hasDefault = parameter.initializer !== undefined;
  const optional = hasDefault || parameter.questionToken !== undefined;
  return {
    name: parameter.name.getText(),
    type,
    optional,
    hasDefault,
    declarations: [parameter],
    write: { kind: "argument", position },
  };
}

function keyInputs(lookups: Lookups, parameter: ts.ParameterDeclaration, type: ts.Type, position: number): Input[] {
  const pattern = ts.isObjectBindingPattern(parameter.name) ? parameter.name.elements : undefined;
  return plainProperties(lookups, withoutNullish(lookups.checker, type)).flatMap((key) => {
    const element = pattern?.find(({ propertyName, name }) => (propertyName ?? name).getText() === key.name);
    const isDropped = pattern && !element && key.optional && !pattern.some(({ dotDotDotToken }) => dotDotDotToken);
    // `Partial<Movie>` also lists the class's getters, which nothing can set.
    const isGetter = key.optional && key.declarations.length > 0 && key.declarations.every(ts.isGetAccessor);
    if (isDropped || isGetter) return [];
    return [
      { ...key, hasDefault: element?.initializer !== undefined, write: { kind: "argument", position, key: key.name } },
    ];
  });
}

function inputProperty(input: Input): RawProperty {
  return { ...input, omissible: input.optional, read: "none" };
}

function filled(checker: ts.TypeChecker, raw: RawProperty, input: Input): RawProperty {
  const declarations = [...new Set([...raw.declarations, ...input.declarations])];
  if (isPrivateName(raw) || !accepts(checker, input.type, raw.type)) {
    return {
      ...inputProperty(input),
      ...(isPrivateName(raw) && { type: accepts(checker, input.type, raw.type) ? raw.type : input.type }),
      declarations,
    };
  }
  const { write } = input;
  // In `Partial<Movie>`, a key is optional whether or not the property can do without a value.
  if (
    input.optional &&
    !input.hasDefault &&
    write.kind === "argument" &&
    write.key !== undefined &&
    input.declarations.every((node) => raw.declarations.includes(node))
  ) {
    return { ...raw, write };
  }
  const hasDefault = input.hasDefault || (input.optional && raw.hasDefault);
  return { ...raw, declarations, write, hasDefault, omissible: input.optional };
}

/** A generic class's parameters are not instantiated, so one that mentions a type parameter accepts anything. */
function accepts(checker: ts.TypeChecker, parameter: ts.Type, property: ts.Type): boolean {
  if (checker.isTypeAssignableTo(withoutNullish(checker, property), parameter)) return true;
  return mentionsTypeParameter(checker, parameter);
}

function mentionsTypeParameter(checker: ts.TypeChecker, type: ts.Type, depth = 0): boolean {
  if (type.flags & ts.TypeFlags.Instantiable & ~ts.TypeFlags.StringLike) return true;
  const inner = type.isUnionOrIntersection() ? type.types : (type.aliasTypeArguments ?? typeArgumentsOf(checker, type));
  return depth < 5 && inner.some((part) => mentionsTypeParameter(checker, part, depth + 1));
}
