import { mappedProperties, storedProperties } from "../model/properties.js";
import { partsOf } from "../model/reachable-types.js";
import type { EntityType, TypeUse } from "../model/types.js";
import type { PropertyNames } from "./names.js";
import { list } from "./problems/problem.js";
import type { Obstacle } from "./problems/types.js";

export type Direction = "read" | "write";

const GIVE_A_CODEC = "Give the type a codec, or mark the property @Ignore.";

/** What keeps a type from being revived from JSON, or from being stored as JSON. */
export function jsonObstacle(root: TypeUse, direction: Direction, names: PropertyNames): Obstacle | undefined {
  const seen = new Set<unknown>();
  const queue: [use: TypeUse, place: string][] = [[root, root.text]];
  for (const [use, place] of queue) {
    const { type } = use;
    if (seen.has(type)) continue;
    seen.add(type);
    const obstacle =
      type.kind === "entity" ? entityObstacle(type, use.text, direction, names) : ownObstacle(use, place);
    if (obstacle) return obstacle;
    if (type.kind !== "entity") queue.push(...partsOf(use).map((part): [TypeUse, string] => [part, place]));
    else {
      if (type.rest) queue.push([type.rest, place]);
      const properties = direction === "read" ? mappedProperties(type) : storedProperties(type);
      queue.push(
        ...properties.map(({ use, name }): [TypeUse, string] => [
          use,
          type.name || place !== root.text ? `${type.name ?? place}.${name}` : `Its property ${name}`,
        ]),
      );
    }
  }
  return undefined;
}

/** What keeps any value of a type from being kept in a column. */
function ownObstacle({ type }: TypeUse, place: string): Obstacle | undefined {
  if (type.kind === "unsupported") return { place, reason: type.reason, remedy: GIVE_A_CODEC };
  if (type.kind === "void") return { place, reason: "it has no value", remedy: GIVE_A_CODEC };
  if (type.kind !== "mixed") return undefined;
  const clash = type.members.filter((member) =>
    type.members.some((other) => other !== member && lookAlike(member, other)),
  );
  if (clash.length === 0) return undefined;
  const reason = `${list(clash.map(({ text }) => text))} cannot be told apart in JSON`;
  return { place, reason, remedy: "Make it a union of objects with a literal discriminant, or give it a codec." };
}

function entityObstacle(
  entity: EntityType,
  place: string,
  direction: Direction,
  names: PropertyNames,
): Obstacle | undefined {
  if (direction === "read" && entity.construction.kind === "impossible") return { place, ...entity.construction };
  if (entity.rest && entity.construction.kind !== "literal") {
    return {
      place,
      reason: "it is a class with an index signature",
      remedy: "Keep the extra keys in a Record property.",
    };
  }
  const properties = mappedProperties(entity);
  const unreadable = properties.find((property) => property.read === "none");
  if (direction === "write" && unreadable) {
    return {
      place: `${place}.${unreadable.name}`,
      reason: "it can be set but not read",
      remedy: "Give it a getter, or mark it @Ignore.",
    };
  }
  const keys = properties.map((property) => names.jsonKey(property));
  const repeated = keys.find((key, index) => keys.indexOf(key) !== index);
  if (repeated === undefined) return undefined;
  return { place, reason: `its @Naming gives two properties the key "${repeated}"`, remedy: "Rename one of them." };
}

function lookAlike(a: TypeUse, b: TypeUse): boolean {
  return jsonKinds(a).some((kind) => jsonKinds(b).includes(kind));
}

function jsonKinds({ type }: TypeUse): string[] {
  switch (type.kind) {
    case "number":
    case "boolean":
      return [type.kind];
    case "literals":
      return type.values.map((value) => typeof value);
    case "array":
    case "set":
    case "iterable":
    case "tuple":
    case "map":
    case "floats":
      return ["array"];
    case "entity":
    case "union":
    case "record":
    case "range":
      return ["object"];
    default:
      return ["string"];
  }
}
