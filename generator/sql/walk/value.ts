import type { Nullability, NullCause, OuterJoin } from "../../model/nullability.js";
import type { TypeCategory } from "../catalog.js";

/**
 * Something that makes several columns NULL together: an outer join, or an arm of a UNION or a row of VALUES that pads
 * them.
 */
export interface Join extends OuterJoin {
  readonly isArm?: boolean;
  readonly isFull?: boolean;
}

/** What is known of an expression's value. */
export interface Value extends Nullability {
  readonly nulledBy: readonly Join[];
  /** An `untyped` literal or parameter takes its type from its surroundings. */
  readonly category?: TypeCategory | "untyped" | undefined;
  readonly alwaysNull?: boolean;
}

export const NEVER: Value = { own: "never", nulledBy: [] };
export const UNKNOWN: Value = { own: "unknown", nulledBy: [] };

export function canBe(reason: string): Value {
  return { own: "can-be", reason, nulledBy: [] };
}

export function isNeverNull(value: Value): boolean {
  return value.own === "never" && value.nulledBy.length === 0;
}

export function withCategory(value: Value, category: Value["category"]): Value {
  return { ...value, category };
}

/** Turns "never NULL" into "unknown". */
export function unproven(value: Value): Value {
  return value.own === "never" ? { ...value, own: "unknown" } : value;
}

/** The value with these `nullCauses` in place of its own. */
export function withNullCauses(value: Value, nullCauses: readonly NullCause[] | undefined): Value {
  return nullCauses?.length || value.nullCauses
    ? { ...value, nullCauses: nullCauses?.length ? nullCauses : undefined }
    : value;
}

export function nulled(value: Value, joins: readonly Join[]): Value {
  return { ...value, nulledBy: [...new Set([...joins, ...value.nulledBy])] };
}

/** The `own` of the value that is likeliest to be NULL. */
function weakest(values: readonly Value[]): Value {
  const nullable = values.find((value) => value.own === "can-be");
  const own = nullable ? canBe(nullable.reason!) : values.every((value) => value.own === "never") ? NEVER : UNKNOWN;
  return withNullCauses(own, [...new Set(values.flatMap((value) => value.nullCauses ?? []))]);
}

export function commonCategory(values: readonly Value[]): Value["category"] {
  return values.find(({ category }) => category !== undefined && category !== "untyped")?.category;
}

function commonJoins(values: readonly Value[]): Join[] {
  return (values[0]?.nulledBy ?? []).filter((join) => values.every((value) => value.nulledBy.includes(join)));
}

/** NULL exactly if any of them is, as a strict function's result. */
export function strict(values: readonly Value[]): Value {
  return nulled(
    weakest(values),
    values.flatMap((value) => value.nulledBy),
  );
}

/** Any one of them, as a CASE's result. A join that makes only some of them NULL makes the result "unknown". */
export function oneOf(values: readonly Value[]): Value {
  const nulledBy = commonJoins(values);
  const own = weakest(values.map((value) => (value.nulledBy.length > nulledBy.length ? unproven(value) : value)));
  return { ...own, nulledBy, category: commonCategory(values) };
}

/** NULL only if all of them are, as COALESCE's result. */
export function firstPresent(values: readonly Value[]): Value {
  const nulledBy = commonJoins(values);
  const certain = values.some((value) => value.own === "never" && value.nulledBy.length === nulledBy.length);
  const own = certain ? NEVER : values.every((value) => value.own === "can-be") ? weakest(values) : UNKNOWN;
  return { ...own, nulledBy, category: commonCategory(values) };
}

/** The value as some other row has it, of whose joins this row says nothing. */
export function ofAnotherRow(value: Value): Value {
  return { ...weakest([value.nulledBy.length > 0 ? unproven(value) : value]), category: value.category };
}

/** Without what only the walk needs. */
export function nullabilityOf({ own, reason, nulledBy, nullCauses }: Value): Nullability {
  return {
    own,
    ...(reason !== undefined && { reason }),
    nulledBy: nulledBy.map(({ id, reason }) => ({ id, reason })),
    ...(nullCauses && { nullCauses }),
  };
}
