import { allowsAbsence, elementOf, isAnything, isBranded, mappedProperties } from "../generator/model/properties.js";
import { partsOf } from "../generator/model/reachable-types.js";
import type { EntityType, PropertyModel, TypeUse, UnionType } from "../generator/model/types.js";
import { type Block, bodyOf, construct, type FieldValue } from "./construct.js";
import type { OutputFile } from "./file.js";
import { boundFromText, temporalCall } from "./rich-types.js";
import { call, literal, switchOn } from "./syntax.js";

const SCALAR_REVIVERS = {
  string: "reviveString",
  number: "reviveNumber",
  bigint: "reviveBigint",
  boolean: "reviveBoolean",
};

/**
 * An expression for the function that turns parsed JSON into a value of the type, null and undefined included. With
 * `vectors`, an array of numbers is also read from a vector's text.
 */
export function reviver(file: OutputFile, use: TypeUse, vectors = false): string {
  const revive = presentReviver(file, use, vectors);
  if (isAnything(use) || !allowsAbsence(use)) return revive;
  return call(file.runtime(use.allowsNull ? "orNull" : "orUndefined"), revive);
}

/** With `inUnion`, a JSON number is not read as a string, since another member of the union may take it. */
export function presentReviver(file: OutputFile, use: TypeUse, vectors = false, inUnion = false): string {
  const { type } = use;
  const parts = (): string[] => partsOf(use).map((part) => reviver(file, part, vectors));
  switch (type.kind) {
    case "string":
    case "number":
    case "bigint":
    case "boolean": {
      const revive = file.runtime(
        inUnion && type.kind === "string" ? "reviveStrictString" : SCALAR_REVIVERS[type.kind],
      );
      return withBrand(file, use, revive);
    }
    case "literals":
      return call(`${file.runtime("reviveOneOf")}<${file.types.of(use)}>`, literal(type.values));
    case "date":
      return withBrand(file, use, file.runtime(file.plan.localTimestamps ? "reviveLocalDate" : "reviveDate"));
    case "bytes":
      return withBrand(file, use, file.runtime(type.isBuffer ? "reviveBuffer" : "reviveBytes"));
    case "array":
    case "iterable":
    case "set": {
      const revive = call(file.runtime(type.kind === "set" ? "reviveSet" : "reviveArray"), ...parts());
      const { kind } = type.element.type;
      if (kind === "range" && !inUnion) return call(file.runtime("reviveMultirange"), revive);
      return kind === "number" && vectors && !inUnion ? call(file.runtime("reviveVector"), revive) : revive;
    }
    case "range":
      return call(file.runtime("reviveRange"), ...parts(), boundFromText(file, type.bound));
    case "floats":
      return withBrand(file, use, file.runtime("reviveFloats"));
    case "temporal":
      return withBrand(file, use, temporalCall(file, "reviveTemporal", type));
    case "tuple":
      if (!type.open) return call(file.runtime("reviveTuple"), ...parts());
      return call(`${file.runtime("reviveOpenTuple")}<${file.types.of(use)}>`, literal(type.open), ...parts());
    case "map":
      return call(file.runtime("reviveMap"), ...parts());
    case "record":
      return call(file.runtime("reviveRecord"), ...parts());
    case "mixed":
      return call(
        file.runtime("reviveEither"),
        ...greediestLast(type.members).map((one) => presentReviver(file, one, vectors, true)),
      );
    case "codec":
      return call(file.runtime("reviveWith"), `() => ${file.userValue(type.codec)}`);
    case "entity":
      return entityReviver(file, use, type, vectors);
    case "union":
      return unionReviver(file, use, type, vectors);
    default:
      if (use.text === "unknown") return file.runtime("reviveAsIs");
      return `${file.runtime(isAnything(use) ? "reviveAsIs" : use.text === "object" ? "reviveAnyObject" : "reviveAnyValue")}<${file.types.of(use)}>`;
  }
}

/** Gives a reviver or a decoder the declared type. */
export function withBrand(file: OutputFile, use: TypeUse, convert: string): string {
  const hasBrand = "hasBrand" in use.type ? use.type.hasBrand : isBranded(use);
  return hasBrand ? call(`${file.runtime("branded")}<${file.types.of(use)}>`, convert) : convert;
}

/**
 * A Float32Array takes a vector's text, a number takes the string "NaN", a bigint takes a number, and a codec takes
 * anything; so those are tried last, in that order.
 */
function greediestLast(members: readonly TypeUse[]): TypeUse[] {
  const greed = ({ type }: TypeUse): number => ["floats", "number", "bigint", "codec"].indexOf(type.kind);
  return members.toSorted((a, b) => greed(a) - greed(b));
}

function entityReviver(file: OutputFile, use: TypeUse, entity: EntityType, vectors: boolean): string {
  return file.once("json", entity, `revive ${vectors}`, `revive${file.types.word(use)}`, (name) => {
    const values = mappedProperties(entity).map((property) => fieldValue(file, property, entity, vectors));
    const built = construct(file, use, entity, values, file.identifiers.scope("value", "fields"));
    const check = call(file.runtime("jsonObject"), "value");
    return `function ${name}(value: unknown): ${file.types.of(use)} {
      ${values.length > 0 || entity.rest ? `const fields = ${check};` : `${check};`}
      ${bodyOf(entity.rest ? withRest(file, entity, reviver(file, entity.rest, vectors), built) : built)}
    }`;
  });
}

function withRest(file: OutputFile, entity: EntityType, reviveRest: string, { statements, result }: Block): Block {
  const others = call(file.runtime("otherFields"), "fields", namedKeys(file, entity));
  return {
    statements,
    result: `{ ...${call(call(file.runtime("reviveRecord"), reviveRest), others)}, ...(${result}) }`,
  };
}

/** The keys that are not an index signature's. */
export function namedKeys(file: OutputFile, entity: EntityType): string {
  const keys = entity.properties.flatMap((property) => [
    property.name,
    ...file.plan.propertyPlan(property, entity).jsonKeys,
  ]);
  return literal([...new Set([...keys, ...entity.ignored])]);
}

function fieldValue(file: OutputFile, property: PropertyModel, entity: EntityType, vectors: boolean): FieldValue {
  const { use, json, omissible } = property;
  let revive = reviver(file, use, vectors);
  const isContainer =
    elementOf(use) !== undefined ||
    ["entity", "union", "record", "map", "tuple", "range", "floats"].includes(use.type.kind);
  if (json && isContainer) {
    const empty = use.allowsNull || use.allowsUndefined ? undefined : json.empty;
    revive = call(file.runtime("reviveEmbedded"), revive, empty !== undefined && literal(empty));
  }
  // A missing key leaves the property unset, where null would be a value.
  const mayBeUnset = omissible || (use.allowsNull && use.allowsUndefined);
  if (mayBeUnset && (use.allowsNull || !use.allowsUndefined)) revive = call(file.runtime("orMissing"), revive);
  const expression = call(
    file.runtime("reviveField"),
    "fields",
    literal(file.plan.propertyPlan(property, entity).jsonKeys),
    revive,
  );
  return { property, expression, unsetWhen: omissible ? ["undefined"] : [] };
}

function unionReviver(file: OutputFile, use: TypeUse, union: UnionType, vectors: boolean): string {
  return file.once("json", union, `revive ${vectors}`, `revive${file.types.word(use)}`, (name) => {
    const keys = union.variants.flatMap(({ entity }) => {
      const tag = entity.properties.find((property) => property.name === union.discriminant)!;
      return file.plan.propertyPlan(tag, entity).jsonKeys;
    });
    const tags = call(file.runtime("reviveOneOf"), literal(union.variants.flatMap(({ values }) => values)));
    const tag = call(
      file.runtime("reviveField"),
      call(file.runtime("jsonObject"), "value"),
      literal([...new Set(keys)]),
      tags,
    );
    const cases = union.variants.map(({ values, use, entity }) => ({
      values,
      result: call(entityReviver(file, use, entity, vectors), "value"),
    }));
    return `function ${name}(value: unknown): ${file.types.of(use)} {\n${switchOn(tag, cases)}\n}`;
  });
}
