import type { FuncCall, WindowDef } from "libpg-query";
import { COLLECTING_AGGREGATES, COUNTING_FUNCTIONS, REDUCING_AGGREGATES } from "./builtins.js";
import { alwaysHolds } from "./comparisons.js";
import { factsOf } from "./conditions.js";
import { HAS_ROWS, narrow, unprovenFact } from "./facts.js";
import { argumentsOf, type Callee } from "./routines.js";
import { assuming, type Scope, valueOf } from "./scope.js";
import { canBe, NEVER, ofAnotherRow, oneOf, strict, UNKNOWN, unproven, type Value, withCategory } from "./value.js";

// FRAMEOPTION_END_OFFSET_PRECEDING, _START_OFFSET_FOLLOWING, _EXCLUDE_CURRENT_ROW and _EXCLUDE_GROUP of parsenodes.h.
const FRAME_WITHOUT_CURRENT_ROW = 0x1000 | 0x2000 | 0x8000 | 0x10000;

/** The NULL of something that found no rows, unless a condition may have seen to it that there are some. */
export function overNoRows(reason: string, scope: Scope): Value {
  return scope.facts.has(unprovenFact(HAS_ROWS)) ? UNKNOWN : canBe(reason);
}

/** For a group, a join "finds no match" if it finds none in any of the group's rows. */
export function aggregateValue(call: FuncCall, { builtIn }: Callee, scope: Scope): Value {
  if (COUNTING_FUNCTIONS.has(builtIn)) return NEVER;
  const input = aggregatedInput(call, builtIn, scope.grouping?.rows ?? scope);
  if (!input) return UNKNOWN;
  const canBeEmpty = scope.grouping?.canBeEmpty ?? true;
  const empty = canBeEmpty ? overNoRows(`${builtIn}() gives NULL over no rows`, scope) : filtered(call, builtIn, scope);
  // Each of two joins can match in some row while no row has both.
  const value = strict([empty, input.nulledBy.length > 1 ? unproven(input) : input]);
  return withCategory(narrow(value, undefined, scope.facts), input.category);
}

export function windowValue(call: FuncCall, { builtIn }: Callee, scope: Scope): Value {
  if (COUNTING_FUNCTIONS.has(builtIn)) return NEVER;
  const rows = { ...scope, facts: scope.windowFacts ?? scope.facts };
  const argument = (index: number): Value => ofAnotherRow(valueOf(argumentsOf(call)[index], rows));
  if (builtIn === "ntile") return argument(0);
  if (builtIn === "lag" || builtIn === "lead") {
    if (call.args?.length !== 3) return canBe(`${builtIn}() gives NULL past the end of its partition`);
    return oneOf([argument(0), withCategory(argument(1), undefined), argument(2)]);
  }
  const picksRow = builtIn === "first_value" || builtIn === "last_value";
  const input = picksRow ? argument(0) : aggregatedInput(call, builtIn, rows);
  if (!input) return UNKNOWN;
  const empty = canBeEmptyFrame(call.over!, scope)
    ? canBe(`the frame of ${builtIn}() can be empty`)
    : filtered(call, builtIn, scope);
  return withCategory(strict([empty, ofAnotherRow(input)]), input.category);
}

/** What makes an aggregate NULL although it has rows; nothing if the aggregate is not known. */
function aggregatedInput(call: FuncCall, name: string, rows: Scope): Value | undefined {
  if (COLLECTING_AGGREGATES.has(name)) return withCategory(NEVER, name === "array_agg" ? "array" : "json");
  if (!REDUCING_AGGREGATES.has(name)) return undefined;
  return valueOf(argumentsOf(call)[0], assuming(rows, factsOf(call.agg_filter, rows)));
}

function filtered(call: FuncCall, name: string, scope: Scope): Value {
  if (!call.agg_filter) return NEVER;
  const rows = call.over ? { ...scope, facts: scope.windowFacts ?? scope.facts } : (scope.grouping?.rows ?? scope);
  if (alwaysHolds(call.agg_filter, rows)) return UNKNOWN;
  return overNoRows(`${name}() gives NULL where its FILTER passes no row`, scope);
}

function canBeEmptyFrame(over: WindowDef, scope: Scope): boolean {
  const window = over.name === undefined ? over : scope.windows?.find(({ name }) => name === over.name);
  return ((window?.frameOptions ?? 0) & FRAME_WITHOUT_CURRENT_ROW) !== 0;
}
