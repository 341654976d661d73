import type { Nullability, OuterJoin, Risk } from "../../model/nullability.js";
import type { Shape } from "../catalog.js";

/** Something that makes several columns NULL together: an outer join, or an arm of a UNION or a row of VALUES that pads them. */
export interface Join extends OuterJoin {
  readonly isArm?: boolean;
  readonly isFull?: boolean;
}

/** What is known of an expression's value. */
export interface Value extends Nullability {
  readonly blankedBy: readonly Join[];
  /** An `untyped` literal or parameter takes its type from its surroundings. */
  readonly shape?: Shape | "untyped" | undefined;
  readonly alwaysNull?: boolean;
}

export const NEVER: Value = { own: "never", blankedBy: [] };
export const UNKNOWN: Value = { own: "unknown", blankedBy: [] };

export function canBe(reason: string): Value {
  return { own: "can-be", reason, blankedBy: [] };
}

export function isSolid(value: Value): boolean {
  return value.own === "never" && value.blankedBy.length === 0;
}

export function shaped(value: Value, shape: Value["shape"]): Value {
  return { ...value, shape };
}

/** Takes back a promise that the value is never NULL. */
export function unproven(value: Value): Value {
  return value.own === "never" ? { ...value, own: "unknown" } : value;
}

/** The value with these risks in place of its own. */
export function risking(value: Value, risks: readonly Risk[] | undefined): Value {
  return risks?.length || value.risks ? { ...value, risks: risks?.length ? risks : undefined } : value;
}

export function blanked(value: Value, joins: readonly Join[]): Value {
  return { ...value, blankedBy: [...new Set([...joins, ...value.blankedBy])] };
}

/** The `own` of the value that is likeliest to be NULL. */
function weakest(values: readonly Value[]): Value {
  const nullable = values.find((value) => value.own === "can-be");
  const own = nullable ? canBe(nullable.reason!) : values.every((value) => value.own === "never") ? NEVER : UNKNOWN;
  return risking(own, [...new Set(values.flatMap((value) => value.risks ?? []))]);
}

export function commonShape(values: readonly Value[]): Value["shape"] {
  return values.find(({ shape }) => shape !== undefined && shape !== "untyped")?.shape;
}

function commonJoins(values: readonly Value[]): Join[] {
  return (values[0]?.blankedBy ?? []).filter((join) => values.every((value) => value.blankedBy.includes(join)));
}

/** NULL exactly if any of them is, as a strict function's result. */
export function strict(values: readonly Value[]): Value {
  return blanked(
    weakest(values),
    values.flatMap((value) => value.blankedBy),
  );
}

/** Any one of them, as a CASE's result. A join that blanks only some cannot be named, so it leaves doubt. */
export function oneOf(values: readonly Value[]): Value {
  const blankedBy = commonJoins(values);
  const own = weakest(values.map((value) => (value.blankedBy.length > blankedBy.length ? unproven(value) : value)));
  return { ...own, blankedBy, shape: commonShape(values) };
}

/** NULL only if all of them are, as COALESCE's result. */
export function firstPresent(values: readonly Value[]): Value {
  const blankedBy = commonJoins(values);
  const certain = values.some((value) => value.own === "never" && value.blankedBy.length === blankedBy.length);
  const own = certain ? NEVER : values.every((value) => value.own === "can-be") ? weakest(values) : UNKNOWN;
  return { ...own, blankedBy, shape: commonShape(values) };
}

/** The value as some other row has it, of whose joins this row says nothing. */
export function ofAnotherRow(value: Value): Value {
  return { ...weakest([value.blankedBy.length > 0 ? unproven(value) : value]), shape: value.shape };
}

/** Without what only the walk needs. */
export function nullabilityOf({ own, reason, blankedBy, risks }: Value): Nullability {
  return {
    own,
    ...(reason !== undefined && { reason }),
    blankedBy: blankedBy.map(({ id, reason }) => ({ id, reason })),
    ...(risks && { risks }),
  };
}
