import type { Scalar, ScalarKind } from "../../runtime/values/table.js";
import type { Conversion } from "../model/conversion.js";
import type { PropertyPlan } from "../model/plan.js";
import { elementOf } from "../model/properties.js";
import type { EntityType, PropertyModel, TypeUse } from "../model/types.js";
import { scalarKindOf } from "./conversion.js";
import { jsonObstacle } from "./json.js";
import type { PropertyNames } from "./names.js";

/** Spellings that every column type which pairs with the kind can read. */
const UNTYPED: Readonly<Record<ScalarKind, Scalar>> = {
  number: "float",
  bigint: "bigint",
  string: "text",
  boolean: "boolean",
  date: "timestamp",
  bytes: "bytes",
  buffer: "buffer",
};

export function planProperty(property: PropertyModel, entity: EntityType, names: PropertyNames): PropertyPlan {
  return {
    readColumn: names.column(property, "read"),
    writeColumn: names.column(property, "write"),
    jsonKeys: names.jsonKeys(property, entity),
    revivable: jsonObstacle(property.use, "read", names) === undefined,
    untyped: untypedConversion(property, names),
  };
}

/** Objects, and collections of them, go as JSON; collections of scalars go as arrays. */
function untypedConversion({ use, json }: PropertyModel, names: PropertyNames): Conversion | undefined {
  const plain = json ? undefined : plainConversion(use);
  if (plain || jsonObstacle(use, "write", names)) return plain;
  return { kind: "json", use, binary: json?.binary ?? false, empty: json?.empty };
}

function plainConversion(use: TypeUse): Conversion | undefined {
  if (use.type.kind === "codec") return { kind: "codec", codec: use.type.codec };
  const kind = scalarKindOf(use);
  if (kind) return { kind: "scalar", scalar: UNTYPED[kind], use };
  if (use.type.kind === "temporal") return { kind: "temporal", use, type: use.type };
  if (use.type.kind === "floats") return { kind: "vector", use, isHalf: false };
  if (use.type.kind === "range") {
    const bound = plainConversion(use.type.bound);
    return bound && { kind: "range", bound, isOrdered: false };
  }
  const elementUse = elementOf(use);
  const element = elementUse && plainConversion(elementUse);
  return (
    element && { kind: "array", as: "array", element, elementUse, nested: element.kind === "array", delimiter: "," }
  );
}
