// Conversions that are chosen at run time, once for each result, by the same table as the generator's.
import { decodeBinaryJson, decodeJson, reviveEmpty, type Reviver } from "../json/document.js";
import * as scalars from "../json/revive-scalars.js";
import { orNull, orUndefined, reviveArray, reviveSet } from "../json/revive-structures.js";
import type { Decoder } from "../values/types.js";
import { decodeArray, decodeSet } from "../values/decode-array.js";
import { decodeOneOf, decodeWith } from "../values/decode.js";
import { isJsonType, isTextType, pairingsOf, type ScalarKind } from "../values/table.js";
import type { Literal } from "../values/wrong-kind.js";
import type { Zone } from "../values/zone.js";
import { checkingDecoder, delimiterOf, naturalDecoder, scalarDecoder, UNKNOWN_ELEMENT } from "./decoders.js";
import type { BuiltInColumnType, ColumnType } from "./types.js";

export interface Conversion<T> extends BuiltInColumnType<T> {
  /** For messages. */
  readonly name: string;
  /** Undefined where the two types cannot be paired. `typeName` is absent for a type that `TYPE_IDS` lacks. */
  decoder(typeName: string | undefined, zone: Zone): Decoder<T> | undefined;
  reviver(zone: Zone): Reviver<T>;
  /** What NULL becomes. Without it, NULL is an error. */
  readonly whenNull?: (() => T) | undefined;
  readonly isArray?: boolean | undefined;
}

/** Any type can be read from a json column; `plain` serves the other columns. */
export function conversion<T>(
  name: string,
  reviver: Conversion<T>["reviver"],
  plain: Conversion<T>["decoder"],
): Conversion<T> {
  return {
    kind: "column",
    name,
    reviver,
    decoder: (typeName, zone) => (isJsonType(typeName) ? decodeJson(reviver(zone)) : plain(typeName, zone)),
  };
}

function scalarColumn<T>(kind: ScalarKind, reviver: Conversion<T>["reviver"]): Conversion<T> {
  return conversion(kind, reviver, (typeName, zone) => {
    if (typeName === UNKNOWN_ELEMENT) return checkingDecoder(kind, zone) as Decoder<T>;
    const scalar = typeName?.endsWith("[]") ? undefined : pairingsOf(typeName)[kind];
    return scalar && (scalarDecoder(scalar, zone) as Decoder<T>);
  });
}

export const numberColumn = /* @__PURE__ */ scalarColumn("number", () => scalars.reviveNumber);
export const bigintColumn = /* @__PURE__ */ scalarColumn("bigint", () => scalars.reviveBigint);
export const stringColumn = /* @__PURE__ */ scalarColumn("string", () => scalars.reviveString);
export const booleanColumn = /* @__PURE__ */ scalarColumn("boolean", () => scalars.reviveBoolean);
export const bytesColumn = /* @__PURE__ */ scalarColumn<Uint8Array>("bytes", () => scalars.reviveBytes);
export const bufferColumn = /* @__PURE__ */ scalarColumn<Buffer>("buffer", () => scalars.reviveBuffer);
export const dateColumn = /* @__PURE__ */ scalarColumn("date", (zone) =>
  zone === "local" ? scalars.reviveLocalDate : scalars.reviveDate,
);

/** Reads a column as the first type that the table lists for it. */
export const unknownColumn: Conversion<unknown> = /* @__PURE__ */ nullableColumn(
  /* @__PURE__ */ conversion("unknown", () => scalars.reviveAsIs, naturalDecoder),
);

export function conversionOf<T>(type: ColumnType<T>): Conversion<T> {
  if (!("decode" in type)) return type as Conversion<T>;
  const codec = (): typeof type => type;
  return {
    kind: "column",
    name: "a codec's type",
    decoder: () => decodeWith(codec),
    reviver: () => scalars.reviveWith(codec),
  };
}

function allowingNull<T, Null>(
  type: ColumnType<T>,
  absent: Null,
  allow: (revive: Reviver<T>) => Reviver<T | Null>,
): Conversion<T | Null> {
  const inner = conversionOf(type);
  const reviver = (zone: Zone): Reviver<T | Null> => allow(inner.reviver(zone));
  const decoder = "decode" in type ? inner.decoder : conversion<T | Null>(inner.name, reviver, inner.decoder).decoder;
  return { ...inner, reviver, decoder, whenNull: () => absent };
}

export function nullableColumn<T>(type: ColumnType<T>): Conversion<T | null> {
  return allowingNull(type, null, orNull);
}

export function optionalColumn<T>(type: ColumnType<T>): Conversion<T | undefined> {
  return allowingNull(type, undefined, orUndefined);
}

export function oneOfColumn<T>(values: readonly Literal[], type: Conversion<T>): Conversion<T> {
  return conversion(
    type.name,
    () => scalars.reviveOneOf(values),
    (typeName, zone) => {
      const decode = type.decoder(typeName, zone);
      return decode && decodeOneOf(values, decode);
    },
  );
}

export function arrayColumn<T>(type: ColumnType<T>): Conversion<T[]> {
  const element = conversionOf(type);
  const plain: Conversion<T[]>["decoder"] = (typeName, zone) => {
    // An array of a user-defined type has an unknown id, so its text must show that it is one.
    if (typeName !== undefined && !typeName.endsWith("[]")) return undefined;
    const elementName = typeName?.slice(0, -2) ?? UNKNOWN_ELEMENT;
    const nested = element.isArray === true && !isJsonType(elementName);
    const decode = element.decoder(nested ? typeName : elementName, zone);
    const format = {
      nested,
      delimiter: delimiterOf(typeName),
      ...(element.whenNull && { whenNull: element.whenNull() }),
    };
    return decode && decodeArray(decode, format);
  };
  return {
    ...conversion(`an array of ${element.name}`, (zone) => reviveArray(element.reviver(zone)), plain),
    isArray: true,
  };
}

export function setColumn<T>(type: ColumnType<T>): Conversion<Set<T>> {
  const array = arrayColumn(type);
  const reviver = (zone: Zone): Reviver<Set<T>> => reviveSet(conversionOf(type).reviver(zone));
  const plain: Conversion<Set<T>>["decoder"] = (typeName, zone) => {
    const decode = array.decoder(typeName, zone);
    return decode && decodeSet(decode);
  };
  return { ...conversion(array.name, reviver, plain), isArray: true };
}

/** For a type that only a json column can hold; or for a union, whose first fitting member reads other columns. */
export function jsonColumn<T>(revive: Reviver<T>, ...members: ColumnType<unknown>[]): Conversion<T> {
  return conversion(
    "JSON",
    () => revive,
    (typeName, zone) =>
      members.map((member) => conversionOf(member).decoder(typeName, zone) as Decoder<T> | undefined).find(Boolean),
  );
}

/** For `@StoredAsJson`, which text and bytea columns can hold too. */
export function storedJsonColumn<T>(revive: Reviver<T>, empty?: string): Conversion<T> {
  const stored = conversion(
    "JSON",
    () => revive,
    (typeName) => {
      if (typeName === "bytea") return decodeBinaryJson(revive);
      return isTextType(typeName) ? decodeJson(revive) : undefined;
    },
  );
  return empty === undefined ? stored : { ...stored, whenNull: () => reviveEmpty(empty, revive) };
}
