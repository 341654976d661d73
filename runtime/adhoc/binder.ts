import { type Named, propertiesCalled } from "../naming/labels.js";
import type { JsonCodec } from "../json-codec.js";
import { ValueError } from "../value-error.js";
import type { Parameter } from "../statement.js";
import { bind, bindEach, checkDefined, checkPresent, checkVariant, isOneOf, refuseParameter } from "../values/bind.js";
import { encodeArray, encodeAsList } from "../values/encode-array.js";
import { encodePresence, type Encoder } from "../values/encode.js";
import type { Literal } from "../values/wrong-kind.js";
import type { NamedParameter } from "./named-parameters.js";

/** An entity whose properties fill the `:names` of ad hoc SQL. An `@Entity`'s binder makes one. */
export interface BoundEntity {
  readonly kind: "bound";
}

/** What generated code says of a property that can be bound. */
export interface Binding extends Named {
  get(owner: never): unknown;
  /** For a property of one variant of a union: whether the owner is that variant. */
  when?(owner: never): boolean;
  readonly allows?: "null" | "undefined";
  /** What null is written as. */
  readonly empty?: string;
  encode?(json: JsonCodec): Encoder;
  /** For an object, or a collection of objects. */
  properties?(): readonly Binding[];
  readonly isCollection?: boolean;
}

interface Bound extends BoundEntity {
  readonly value: unknown;
  properties(): readonly Binding[];
}

export function boundEntity(value: unknown, properties: () => readonly Binding[]): BoundEntity {
  const bound: Bound = { kind: "bound", value, properties };
  return bound;
}

/** The properties of all variants of a union, each for its own variant. */
export function variantBindings(
  discriminant: string,
  variants: readonly (readonly [readonly Literal[], () => Binding[]])[],
): Binding[] {
  const tags = variants.flatMap(([values]) => values);
  return variants.flatMap(([values, bindings]) => {
    const when = (owner: Readonly<Record<string, unknown>>): boolean => {
      checkVariant(owner[discriminant], discriminant, tags);
      return isOneOf(owner[discriminant], ...values);
    };
    return bindings().map((binding) => ({ ...binding, when }));
  });
}

export function bindNamed(entity: BoundEntity, { path, role }: NamedParameter, json: JsonCodec): Parameter {
  const name = path.join(".");

  /** Follows the path from `owner` on. */
  function follow(owner: unknown, properties: readonly Binding[], depth: number, isElement: boolean): Parameter {
    const binding = bindingFor(owner, properties, path[depth]!, name);
    if (!binding) return null;
    const value = binding.get(owner as never);
    const place = path.slice(0, depth + 1).join(".");
    if (binding.allows !== "undefined") (binding.allows === "null" ? checkDefined : checkPresent)(value, place);
    const isLast = depth === path.length - 1;
    if (value === null || value === undefined)
      return (isLast && role !== "nullTest" ? binding.empty : undefined) ?? null;
    if (isLast) return bind(value, name, encoderOf(binding, isElement));
    if (!binding.properties || (binding.isCollection && isElement)) throw unknown(name, path[depth + 1]!, []);
    const inner = binding.properties();
    if (!binding.isCollection) return follow(value, inner, depth + 1, isElement);
    return bindEach(value as Iterable<unknown>, place, (item) => {
      checkPresent(item, place);
      return follow(item, inner, depth + 1, true);
    });
  }

  function encoderOf(binding: Binding, isElement: boolean): Encoder {
    if (role === "nullTest") return encodePresence;
    const encode = binding.encode?.(json);
    if (!encode) throw refuseParameter(name, new ValueError("has a type that cannot be stored", "Give it a codec."));
    return role === "list" && !isElement && !binding.isCollection ? encodeAsList(encodeArray(encode)) : encode;
  }

  const { value, properties } = entity as Bound;
  checkPresent(value, name);
  return follow(value, properties(), 0, false);
}

/** Undefined for a property that only other variants of a union have. */
function bindingFor(
  owner: unknown,
  properties: readonly Binding[],
  segment: string,
  name: string,
): Binding | undefined {
  const called = propertiesCalled(segment, properties);
  if (called.length === 0) throw unknown(name, segment, properties);
  if (called.some((binding) => binding.name !== called[0]!.name)) {
    throw refuseParameter(name, new ValueError("could mean several properties", "Use the property's own name."));
  }
  return called.find((binding) => binding.when?.(owner as never) ?? true);
}

function unknown(name: string, segment: string, properties: readonly Binding[]): Error {
  const known = [...new Set(properties.map((property) => property.name))].join(", ");
  return refuseParameter(name, new ValueError(`names no property "${segment}"`, known && `There are: ${known}.`));
}
