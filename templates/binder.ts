import type { EntityDeclaration } from "../generator/model/declarations.js";
import { lowerFirst } from "../generator/model/export-names.js";
import { allowsAbsence, boundProperties, elementOf, isObject } from "../generator/model/properties.js";
import type { EntityType, PropertyModel, TypeUse } from "../generator/model/types.js";
import { emptyText, encoder, needsJson } from "./encode.js";
import type { OutputFile } from "./file.js";
import { arrow, call, literal, member, object } from "./syntax.js";

/** What keeps a json column from taking a value's text for JSON. */
const JSON_GUARDS: Partial<Record<string, string>> = { array: "encodeUntypedArray", range: "encodeUntypedRange" };

/** Writes an `@Entity`'s exported binder. */
export function emitBinder(file: OutputFile, { use }: EntityDeclaration, name: string): void {
  const parameter = file.identifiers.scope()(file.types.word(use));
  const bound = call(file.runtime("boundEntity"), parameter, bindingsFunction(file, use));
  const signature = `${name}(${parameter}: ${file.types.of(use)}): ${file.runtimeType("BoundEntity")}`;
  file.add("exports", `export function ${signature} {\nreturn ${bound};\n}`);
}

function bindingsFunction(file: OutputFile, use: TypeUse): string {
  const { type } = use;
  return file.once("readers", type, "bindings", `${lowerFirst(file.types.word(use))}Bindings`, (name) => {
    let bindings: string;
    if (type.kind === "union") {
      const variants = type.variants.map(
        (variant) => `[${literal(variant.values)}, ${bindingsFunction(file, variant.use)}]`,
      );
      bindings = call(file.runtime("variantBindings"), literal(type.discriminant), `[${variants.join(", ")}]`);
    } else {
      const entity = type as EntityType;
      bindings = `[${boundProperties(entity)
        .map((property) => binding(file, use, entity, property))
        .join(", ")}]`;
    }
    return `function ${name}(): ${file.runtimeType("Binding")}[] {\nreturn ${bindings};\n}`;
  });
}

function binding(file: OutputFile, ownerUse: TypeUse, entity: EntityType, property: PropertyModel): string {
  const { use, name, read } = property;
  const { writeColumn, untyped } = file.plan.propertyPlan(property, entity);
  const owner = file.identifiers.scope()(file.types.word(ownerUse));
  const inner = elementOf(use) ?? use;
  const empty = untyped && emptyText(untyped);
  const encode = untyped && encoder(file, untyped);
  const guard = untyped && JSON_GUARDS[untyped.kind];
  const guarded = guard ? call(file.runtime(guard), encode) : encode;
  return object({
    name: literal(name),
    column: writeColumn !== undefined && literal(writeColumn),
    get: arrow([`${owner}: ${file.types.of(ownerUse)}`], [], member(owner, name, { hidden: read === "hidden" })),
    allows: use.allowsUndefined ? literal("undefined") : (allowsAbsence(use) || empty !== undefined) && literal("null"),
    empty,
    encode: untyped && arrow(needsJson(untyped) ? ["json"] : [], [], guarded!),
    properties: isObject(inner) && bindingsFunction(file, inner),
    isCollection: inner !== use && "true",
  });
}
