import { allowsAbsence, isAnything, storedProperties } from "../generator/model/properties.js";
import { partsOf } from "../generator/model/reachable-types.js";
import type { EntityType, TypeUse, UnionType } from "../generator/model/types.js";
import type { OutputFile } from "./file.js";
import { namedKeys } from "./revive.js";
import { call, entry, literal, member } from "./syntax.js";

const STORERS: Partial<Record<TypeUse["type"]["kind"], string>> = {
  string: "storeString",
  number: "storeNumber",
  bigint: "encodeBigint",
  boolean: "storeBoolean",
  date: "storeDate",
  bytes: "storeBytes",
  array: "storeArray",
  iterable: "storeArray",
  set: "storeArray",
  tuple: "storeTuple",
  map: "storeMap",
  record: "storeRecord",
  range: "storeRange",
  floats: "storeFloats",
};

/** An expression for the function that turns a value that is not null into plain JSON values. */
export function storer(file: OutputFile, use: TypeUse): string {
  const { type } = use;
  if (type.kind === "entity") return entityStorer(file, use, type);
  if (type.kind === "union") return unionStorer(file, use, type);
  if (type.kind === "literals") return call(file.runtime("storeOneOf"), literal(type.values));
  if (type.kind === "temporal") return call(file.runtime("storeTemporal"), literal(type.name));
  if (type.kind === "codec") return call(file.runtime("encodeWith"), `() => ${file.userValue(type.codec)}`);
  if (type.kind === "mixed")
    return call(file.runtime("storeEither"), ...leastPickyLast(type.members).map((one) => storer(file, one)));
  if (type.kind === "tuple" && type.open) {
    return call(
      file.runtime("storeOpenTuple"),
      literal(type.open),
      ...type.elements.map((part) => partStorer(file, part)),
    );
  }
  const store = file.runtime(STORERS[type.kind] ?? "storeAsIs");
  const isCombinator = partsOf(use).length > 0 || type.kind === "tuple";
  return isCombinator ? call(store, ...partsOf(use).map((part) => partStorer(file, part))) : store;
}

/**
 * Scalars go first, since a Date is an object too and bytes are iterable. A codec goes last, since it takes any value.
 */
function leastPickyLast(members: readonly TypeUse[]): TypeUse[] {
  const rank = ({ type }: TypeUse): number =>
    ["floats", "array", "set", "iterable", "tuple", "map", "union", "entity", "record", "codec"].indexOf(type.kind);
  return members.toSorted((a, b) => rank(a) - rank(b));
}

function partStorer(file: OutputFile, use: TypeUse): string {
  const store = storer(file, use);
  if (isAnything(use) || !allowsAbsence(use)) return store;
  return call(file.runtime(use.allowsUndefined ? "storeOptional" : "storeNullable"), store);
}

function entityStorer(file: OutputFile, use: TypeUse, entity: EntityType): string {
  return file.once("json", entity, "store", `store${file.types.word(use)}`, (name) => {
    const owner = file.identifiers.scope()(file.types.word(use));
    const entries = storedProperties(entity).map((property) => {
      const value = member(owner, property.name, { hidden: property.read === "hidden" });
      const stored = call(file.runtime("convertPart"), literal(property.name), value, partStorer(file, property.use));
      return entry(file.plan.propertyPlan(property, entity).jsonKeys[0]!, stored);
    });
    if (entity.rest) {
      const others = call(file.runtime("otherFields"), owner, namedKeys(file, entity));
      entries.push(`...${call(file.runtime("storeFields"), others, partStorer(file, entity.rest))}`);
    }
    return `function ${name}(${owner}: ${file.types.of(use)}): unknown {
      ${call(file.runtime("jsonObject"), owner)};
      return { ${entries.join(", ")} };
    }`;
  });
}

function unionStorer(file: OutputFile, use: TypeUse, union: UnionType): string {
  return file.once("json", union, "store", `store${file.types.word(use)}`, (name) => {
    const variants = union.variants.flatMap(({ values, use, entity }) =>
      values.map((value) => `[${literal(value)}, ${entityStorer(file, use, entity)}]`),
    );
    return `function ${name}(value: unknown): unknown {
      return ${call(file.runtime("storeVariant"), "value", literal(union.discriminant), `[${variants.join(", ")}]`)};
    }`;
  });
}
