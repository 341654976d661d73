import { ts } from "ts-morph";
import type { Location } from "../../model/location.js";
import type { TypeModel } from "../../model/types.js";
import { genericOf, hasObjectFlags, partsOf } from "./compiler.js";

/** How deep arrays, maps and unions may nest with no object type between. */
const MOST_CONTAINERS = 32;
/** How often a generic object type may hold another instance of itself, as `Nest<T>` holds `Nest<T[]>`. */
const MOST_EXPANSIONS = 6;

class Endless extends Error {}

/** The types that enclose the one being read. They show when a recursive type would expand for ever. */
export class TypePath {
  /** The property or parameter that it starts from. */
  readonly at: Location;
  readonly #containers: readonly ts.Type[];
  readonly #generics: readonly unknown[];

  private constructor(at: Location, containers: readonly ts.Type[], generics: readonly unknown[]) {
    this.at = at;
    this.#containers = containers;
    this.#generics = generics;
  }

  static from(at: Location): TypePath {
    return new TypePath(at, [], []);
  }

  /** A type that holds itself with no object type between is given up whole, so that only entities form cycles. */
  enter(type: ts.Type, read: (inner: TypePath) => TypeModel): TypeModel {
    if (this.#containers.includes(type) || this.#containers.length > MOST_CONTAINERS) throw new Endless();
    try {
      return read(new TypePath(this.at, [...this.#containers, type], this.#generics));
    } catch (thrown) {
      if (!(thrown instanceof Endless) || this.#containers.length > 0) throw thrown;
      return {
        kind: "unsupported",
        reason: `it holds itself, or nests over ${MOST_CONTAINERS} levels, with no object type between`,
      };
    }
  }

  /** A type that is not generic cannot grow, so the count starts anew there. */
  intoProperty(owner: ts.Type, at: Location): TypePath {
    return new TypePath(at, [], partsOf(owner).some(isInstantiated) ? [...this.#generics, originOf(owner)] : []);
  }

  whyTooDeep(type: ts.Type): string | undefined {
    const origin = originOf(type);
    const expansions = this.#generics.filter((passed) => passed === origin).length;
    return expansions < MOST_EXPANSIONS ? undefined : `its generic type still expands after ${MOST_EXPANSIONS} levels`;
  }
}

function isInstantiated(type: ts.Type): boolean {
  return genericOf(type) !== type || hasObjectFlags(type, ts.ObjectFlags.Instantiated);
}

/** What all instances of one generic type share. Every `Pick` has the same symbol, but not the same properties. */
function originOf(type: ts.Type): unknown {
  const instance = partsOf(type).find(isInstantiated) ?? type;
  if (!hasObjectFlags(instance, ts.ObjectFlags.Mapped)) return instance.symbol;
  return instance.getProperties()[0]?.declarations?.[0] ?? instance.symbol;
}
