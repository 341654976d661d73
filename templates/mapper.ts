import type { EntityDeclaration } from "../generator/model/declarations.js";
import { lowerFirst } from "../generator/model/export-names.js";
import { allowsAbsence, isAnything, isObject, mappedProperties, nestingOf } from "../generator/model/properties.js";
import type { EntityType, PropertyModel, TypeUse } from "../generator/model/types.js";
import { construct, type FieldValue, leftOutWhenAbsent } from "./construct.js";
import { absentValue } from "./decode.js";
import { zoneArgument } from "./encode.js";
import type { OutputFile } from "./file.js";
import { presentReviver, reviver } from "./revive.js";
import { temporalCall } from "./rich-types.js";
import { arrow, call, literal, object } from "./syntax.js";

/** Writes an `@Entity`'s exported mapper. */
export function emitMapper(file: OutputFile, { use }: EntityDeclaration, name: string): void {
  const mapper = call(file.runtime("entityMapper"), shapeFunction(file, use), zoneArgument(file));
  file.add(
    "exports",
    `export const ${name}: ${file.runtimeType("EntityMapper")}<${file.types.of(use)}> = /* @__PURE__ */ ${mapper};`,
  );
}

/** A function, so that types can be recursive and the declarations' module may import this one. */
function shapeFunction(file: OutputFile, use: TypeUse): string {
  const { type } = use;
  return file.once("readers", type, "shape", `${lowerFirst(file.types.word(use))}Shape`, (name) => {
    if (type.kind !== "union") {
      return `function ${name}(): ${file.runtimeType("EntityShape")} {\nreturn ${entityShape(file, use, type as EntityType)};\n}`;
    }
    const variants = type.variants.map(
      (variant) => `[${literal(variant.values)}, ${shapeFunction(file, variant.use)}]`,
    );
    const shape = object({ discriminant: literal(type.discriminant), variants: `[${variants.join(", ")}]` });
    return `function ${name}(): ${file.runtimeType("UnionShape")} {\nreturn ${shape};\n}`;
  });
}

function entityShape(file: OutputFile, use: TypeUse, entity: EntityType): string {
  const scope = file.identifiers.scope();
  const properties = mappedProperties(entity);
  const values = properties.map((property): FieldValue => {
    const unsetWhen = [property.omissible && file.runtime("UNSELECTED"), leftOutWhenAbsent(property) && "undefined"];
    return { property, expression: scope(property.name), unsetWhen: unsetWhen.filter((unset) => unset !== false) };
  });
  const types = properties.map(({ use, omissible }) => {
    const type = [
      file.types.of(use),
      allowsAbsence(use) && absentValue(use),
      omissible && file.runtimeType("Unselected"),
    ];
    return type.filter((part) => part).join(" | ");
  });
  const { statements, result } = construct(file, use, entity, values, scope);
  const parameter = `[${values.map(({ expression }) => expression).join(", ")}]: [${types.join(", ")}]`;
  return object({
    name: literal(file.types.word(use)),
    properties: `[${properties.map((property) => propertyShape(file, property, entity)).join(", ")}]`,
    create: arrow(values.length > 0 ? [parameter] : [], statements, result, file.types.of(use)),
  });
}

function propertyShape(file: OutputFile, property: PropertyModel, entity: EntityType): string {
  const { readColumn, revivable } = file.plan.propertyPlan(property, entity);
  return object({
    name: literal(property.name),
    column: readColumn !== undefined && literal(readColumn),
    key: property.primaryKey && entity.droppedKeys.length === 0 && "true",
    omissible: property.omissible && "true",
    type: revivable && propertyType(file, property),
    nested: nestedShape(file, property, revivable),
  });
}

function nestedShape(file: OutputFile, property: PropertyModel, revivable: boolean): string | undefined {
  const nesting = nestingOf(property);
  if (!nesting || !(isObject(nesting.use) || revivable)) return undefined;
  const { as, namespace, prefix, use } = nesting;
  return object({
    as: literal(as),
    namespace: literal(namespace),
    prefix: prefix !== undefined && literal(prefix),
    isTree: property.relation?.parentKey && "true",
    shape: isObject(use) && shapeFunction(file, use),
    element: !isObject(use) && columnType(file, use),
    whenAbsent: as === "one" && allowsAbsence(use) && absentValue(use),
  });
}

function propertyType(file: OutputFile, { use, json }: PropertyModel): string {
  if (!json) return columnType(file, use);
  const stored = call(
    file.runtime("storedJsonColumn"),
    reviver(file, use),
    json.empty !== undefined && literal(json.empty),
  );
  return json.empty === undefined ? allowingAbsence(file, use, stored) : stored;
}

function columnType(file: OutputFile, use: TypeUse): string {
  return isAnything(use) ? file.runtime("unknownColumn") : allowingAbsence(file, use, presentColumnType(file, use));
}

function allowingAbsence(file: OutputFile, use: TypeUse, type: string): string {
  if (!allowsAbsence(use)) return type;
  return call(file.runtime(absentValue(use) === "null" ? "nullableColumn" : "optionalColumn"), type);
}

function presentColumnType(file: OutputFile, use: TypeUse): string {
  const { type } = use;
  if ("branded" in type || type.kind === "date") return file.runtime(`${type.kind}Column`);
  if (type.kind === "bytes") return file.runtime(type.isBuffer ? "bufferColumn" : "bytesColumn");
  if (type.kind === "codec") return file.userValue(type.codec);
  if (type.kind === "temporal") return temporalCall(file, "temporalColumn", type);
  if (type.kind === "floats") return file.runtime("floatsColumn");
  if (type.kind === "range") return call(file.runtime("rangeColumn"), presentReviver(file, use));
  if ("element" in type) {
    const array = call(file.runtime(type.kind === "set" ? "setColumn" : "arrayColumn"), columnType(file, type.element));
    return type.element.type.kind === "range" ? call(file.runtime("multirangeColumn"), array) : array;
  }
  if (type.kind === "literals") {
    return call(
      file.runtime("oneOfColumn"),
      literal(type.values),
      file.runtime(type.values.length > 0 ? `${typeof type.values[0]}Column` : "unknownColumn"),
    );
  }
  const members = type.kind === "mixed" ? type.members.map((one) => presentColumnType(file, one)) : [];
  return call(file.runtime("jsonColumn"), reviver(file, use), ...members);
}
