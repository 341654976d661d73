import type { SelectStmt } from "libpg-query";
import { hasUnknownColumns, joinCopier } from "./item.js";
import { type Query, queryOf, type Scope } from "./scope.js";
import {
  firstPresent,
  isNeverNull,
  type Join,
  NEVER,
  nulled,
  ofAnotherRow,
  oneOf,
  UNKNOWN,
  type Value,
} from "./value.js";
import type { Walk } from "./walk.js";

export function setOperation({ op, larg, rarg }: SelectStmt, scope: Scope): Query {
  const firstJoin = scope.walk.joins.length;
  const left = queryOf({ SelectStmt: larg! }, scope);
  const right = queryOf({ SelectStmt: rarg! }, scope);
  if (op === "SETOP_UNION") return union(left, right, scope.walk, firstJoin);
  return combine(left, right, false, (first, second) =>
    op === "SETOP_EXCEPT" ? first : firstPresent([ofAnotherRow(first), ofAnotherRow(second)]),
  );
}

/**
 * A row comes from one arm, so a join of either arm still makes its columns NULL together. So does an arm that pads
 * columns with NULL. Joins from `firstJoin` on are the arms' own.
 */
export function union(left: Query, right: Query, walk: Walk, firstJoin: number): Query {
  const isLocal = (join: Join): boolean => join.id >= firstJoin;
  const [fromLeft, fromRight] = [armValues(walk, isLocal), armValues(walk, isLocal)];
  const query = combine(left, right, true, (first, second) => {
    const values = [fromLeft(first), fromRight(second)];
    const outside = values.map((value) => ({ ...value, nulledBy: value.nulledBy.filter((join) => !isLocal(join)) }));
    return nulled(
      oneOf(outside),
      values.flatMap((value) => value.nulledBy.filter(isLocal)),
    );
  });
  return {
    ...query,
    presence: [left, right].some(({ presence }) => presence && isNeverNull(presence)) ? NEVER : undefined,
  };
}

function armValues(walk: Walk, isLocal: (join: Join) => boolean): (value: Value) => Value {
  // Copies, because what follows from a join's match does not hold in the other arm's rows.
  const copy = joinCopier(walk, isLocal);
  let padding: Join | undefined;
  return (value) => {
    if (!value.alwaysNull) return copy(value);
    padding ??= walk.newJoin({ reason: "an arm of the UNION selects NULL for it", isArm: true });
    return { ...NEVER, nulledBy: [padding], category: value.category };
  };
}

function combine(left: Query, right: Query, addsRows: boolean, merge: (left: Value, right: Value) => Value): Query {
  const aligned =
    !hasUnknownColumns(left.outputs) &&
    !hasUnknownColumns(right.outputs) &&
    left.outputs.length === right.outputs.length;
  const outputs = left.outputs.map(({ name, value, entry }, index) => ({
    name,
    value: aligned ? merge(value, right.outputs[index]!.value) : UNKNOWN,
    ...(entry && { entry }),
    branches: aligned ? [left, ...(addsRows ? [right] : [])].map(({ outputs }) => outputs[index]!) : undefined,
  }));
  return { outputs, selections: [...left.selections, ...right.selections] };
}
