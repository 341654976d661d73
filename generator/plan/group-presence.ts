import { allowsAbsence } from "../model/properties.js";
import type { Presence } from "../model/result-plan.js";
import type { TypeUse } from "../model/types.js";
import { type Columns, NO_NULL_FACTS, type NullFacts } from "./columns.js";
import { comparedColumns } from "./compared-columns.js";

/** The column that gives a returned Map's keys. `isGroup` where each key has a collection of values. */
export interface MapKey {
  readonly index: number;
  readonly isGroup: boolean;
}

/**
 * How to tell that an outer join found no value for a key of a Map of collections, and what holds where it found one.
 * `own` are the value's columns.
 */
export function groupPresence(
  use: TypeUse,
  own: readonly number[],
  keyOf: () => readonly number[] | undefined,
  mapKey: MapKey | undefined,
  columns: Columns,
): { present?: Presence; nullFacts: NullFacts } {
  const always = { nullFacts: NO_NULL_FACTS };
  if (!mapKey?.isGroup || allowsAbsence(use)) return always;
  const joinsOf = (index: number): number[] => columns.at(index).nullability.nulledBy.map(({ id }) => id);
  const ofMapKey = joinsOf(mapKey.index);
  const isJoined = (index: number): boolean => joinsOf(index).some((id) => !ofMapKey.includes(id));
  const isNeverNull = (index: number): boolean => columns.at(index).nullability.own === "never";
  const others = own.filter((index) => index !== mapKey.index && !columns.at(index).sides);
  const joined = others.filter(isJoined);
  // A value with a column of the key's own side is there in every row.
  if (joined.length === 0 || others.some((index) => !isJoined(index) && columns.at(index).items.length > 0))
    return always;
  const shared = joinsOf(joined[0]!).filter((id) => joined.every((index) => joinsOf(index).includes(id)));
  if (shared.every((id) => ofMapKey.includes(id))) return always;
  const marks = (index: number): boolean => isJoined(index) && joinsOf(index).every((id) => shared.includes(id));
  // Without a column that is never NULL, a row of NULLs would pass for no row.
  const marker = joined.find((index) => marks(index) && isNeverNull(index)) ?? keyOf()?.find(marks);
  if (marker === undefined && joined.length < others.length) return always;
  const presence = marker === undefined ? joined : [marker];
  if (presence.every((index) => index >= 0 && !columns.whyNull(index, NO_NULL_FACTS))) return always;
  const added = presence.filter((index) => index < 0);
  return {
    present: { presence, key: added, compared: comparedColumns(added, columns, []) },
    nullFacts: { ...NO_NULL_FACTS, matched: new Set(shared) },
  };
}
