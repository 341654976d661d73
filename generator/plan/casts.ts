// The casts that remedies name. They go by the declared type, which the server never sees.
import type { NeededCast, Placeholder } from "../model/description.js";
import type { PgType } from "../model/pg-type.js";
import { castRemedy, replacing, written } from "../model/parameter-use.js";
import { elementOf, entitiesOf } from "../model/properties.js";
import type { TypeUse } from "../model/types.js";
import type { PlanContext } from "./context.js";
import { builtInName, conversionFor, declarableTypes, isStructured, scalarKindOf } from "./conversion.js";
import { type Argument, propertiesNamed, startOf } from "./parameters.js";
import { richSqlType } from "./rich-types.js";

const SQL_TYPES = {
  string: "text",
  number: "integer",
  bigint: "bigint",
  boolean: "boolean",
  date: "timestamptz",
  bytes: "bytea",
  buffer: "bytea",
};

/** Where an operator is overloaded, the server gives a parameter the other operand's type. These are what else it takes. */
const OTHER_OPERANDS: Partial<Record<string, string>> = {
  "date tstz": "timestamptz",
  "date ts": "timestamp",
  "date date": "date",
  "date interval": "timestamptz",
  "number int4": "integer",
  "number int8": "bigint",
  "number num": "numeric",
  "number date": "integer",
  "bigint int4": "integer",
  "bigint int8": "bigint",
  "bigint numeric": "bigint",
  "bigint float4": "bigint",
  "bigint float8": "bigint",
};

/** The SQL type that holds a declared type's values. */
function sqlTypeOf(use: TypeUse): string {
  const element = elementOf(use);
  if (element) return arrayOf(sqlTypeOf(element));
  const rich = richSqlType(use);
  if (rich) return rich;
  const kind = scalarKindOf(use);
  return kind ? SQL_TYPES[kind] : use.type.kind === "codec" ? "text" : "jsonb";
}

function arrayOf(type: string): string {
  return type.endsWith("[]") ? type : `${type}[]`;
}

/** The type at the end of a path. A path through a collection gives an array. */
function declaredAt(use: TypeUse, [segment, ...rest]: readonly string[], context: PlanContext): TypeUse | undefined {
  if (segment === undefined) return use;
  const collected = elementOf(use);
  if (collected) {
    const element = declaredAt(collected, [segment, ...rest], context);
    return element && { ...use, type: { kind: "array", element } };
  }
  const [property] = entitiesOf(use).flatMap((entity) => propertiesNamed(segment, entity, context));
  return property && declaredAt(property.use, rest, context);
}

/** The remedy for a statement that the server refuses for want of casts. */
export function neededCastsRemedy(
  casts: readonly NeededCast[],
  all: readonly Argument[],
  context: PlanContext,
): string {
  const mended: string[] = [];
  for (const { type, ...cast } of casts) {
    const parameter = written(cast);
    const start = startOf(cast.path, all, context);
    const use = "code" in start ? undefined : declaredAt(start.argument.use, start.rest, context);
    if (!use || (type && conversionFor(use, type, "write"))) mended.push(`${parameter}::${type?.display ?? "text"}`);
    else if (type && builtInName(type) === "interval" && scalarKindOf(use) === "number") return unitRemedy(parameter);
    else mended.push(`${parameter}::${type?.kind === "array" ? arrayOf(sqlTypeOf(use)) : sqlTypeOf(use)}`);
  }
  return castRemedy(mended);
}

function unitRemedy(parameter: string): string {
  return `A duration needs a unit, such as seconds. ${replacing(parameter, `(${parameter} * interval '1 second')`)}`;
}

export function ownCastRemedy(placeholder: Placeholder, use: TypeUse): string {
  return castRemedy([`${written(placeholder)}::${sqlTypeOf(use)}`]);
}

/** The remedy for a parameter whose declared type does not pair with the type that the SQL wants. */
export function mismatchRemedy(placeholder: Placeholder, use: TypeUse, type: PgType, isElement: boolean): string {
  const declare = `Declare it as ${declarableTypes(type).join(" or ")}, or give the type a codec.`;
  const inSql = sqlRemedy(placeholder, use, type, isElement);
  return inSql ? `${inSql} Or d${declare.slice(1)}` : declare;
}

function sqlRemedy(placeholder: Placeholder, use: TypeUse, type: PgType, isElement: boolean): string | undefined {
  const { role, typedBy } = placeholder;
  const parameter = written(placeholder);
  const element = elementOf(use);
  if (type.kind === "array" && (element || role === "list")) {
    return sqlRemedy(placeholder, element ?? use, type.element, true);
  }
  if (type.kind === "array") {
    const fits = typedBy !== "cast" && conversionFor(use, type.element, "write");
    return fits ? replacing(parameter, `array[${parameter}::${type.element.display}]`) : undefined;
  }
  if (element && !isStructured(type) && conversionFor(element, type, "write") && typedBy === "operands") {
    return `To compare with each element, write in (${parameter}).`;
  }
  // In a list, a cast is of each element.
  const suffix = isElement && role !== "list" ? "[]" : "";
  const cast = (...types: string[]): string => [parameter, ...types.map((name) => name + suffix)].join("::");
  const [kind, name, own] = [scalarKindOf(use), builtInName(type), sqlTypeOf(use)];
  const other = OTHER_OPERANDS[`${kind} ${name?.replace(/(multi)?range$/, "")}`];
  const isText = declarableTypes(type).join() === "string" && /text|char/.test(name ?? type.display);
  if (typedBy === "cast") {
    const isConvertible = isText || kind === "string" || kind === "bigint";
    if (isConvertible)
      return `Its first cast says what is sent, so put its own type first. ${replacing(parameter, cast(own))}`;
  } else if (other) return castRemedy([cast(other)]);
  else if (isText) return castRemedy([typedBy ? cast(own, type.display) : cast(own)]);
  else if (kind === "string") return castRemedy([cast(own, type.display)]);
  if (use.type.kind === "temporal" && /^(date|time|ts|interval)/.test(name ?? "")) return castRemedy([cast(own)]);
  if (kind !== "number" || isElement) return undefined;
  if (name === "interval") return unitRemedy(parameter);
  if (!name?.startsWith("timestamp")) return undefined;
  return `For a duration, write (${parameter} * interval '1 second'); for seconds since 1970, to_timestamp(${parameter}).`;
}
