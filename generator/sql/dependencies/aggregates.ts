import type { FuncCall, Node, WindowDef } from "libpg-query";
import { Closure } from "../../model/closure.js";
import { present, same, type Variable } from "../../model/dependencies.js";
import { as, strings } from "../tree.js";
import type { Scope } from "../walk/scope.js";
import { placeOf, type Context, type SelectionRows } from "./context.js";

type InputsOf = (expressions: unknown) => Variable[];

/** Their results change when a row is repeated. An average does not, if all its rows are repeated alike. */
const COUNTS_REPEATS = new Set(["count", "sum", "array_agg", "string_agg", "json_agg", "jsonb_agg", "json_arrayagg"]);
/** Their result is one of their inputs. */
const PICKS_VALUE = new Set(["min", "max", "any_value", "bool_and", "bool_or", "every"]);
const RANKS = new Set(["row_number", "rank", "dense_rank"]);
/** Their value differs from row to row, also among rows that the window's ORDER BY does not tell apart. */
const PER_ROW = new Set(["row_number", "ntile", "lag", "lead"]);
// FRAMEOPTION_ROWS, and _START_UNBOUNDED_PRECEDING with _END_UNBOUNDED_FOLLOWING, of parsenodes.h.
const [FRAME_OF_ROWS, WHOLE_PARTITION] = [0x4, 0x20 | 0x100];

export function aggregateVariable(node: Node, context: Context, inputsOf: InputsOf): Variable {
  const { graph, selection } = context;
  if (!selection) return graph.computedFrom([], true);
  const call = as("FuncCall", node);
  const name = call ? strings(call.funcname).at(-1)! : "JsonArrayAgg" in node ? "json_arrayagg" : "";
  const inputs = inputsOf(call ? call.args : Object.values(node));
  const { groupKeys, correlated } = selection;
  const variable = graph.computedFrom([...groupKeys, ...correlated]);
  if (PICKS_VALUE.has(name) && inputs.length > 0) graph.determine(inputs, [variable], true);

  // A count of an author's awards is the same in all that author's groups, whatever else they are grouped by.
  const ofInputs = ungrouped(rowsOf(inputs, selection, context), selection, context);
  const relevant = groupKeys.filter((key) => ofInputs.determines(key));
  if (inputs.length > 0 && relevant.length > 0) graph.determine([...relevant, ...correlated], [variable], true);

  if (COUNTS_REPEATS.has(name) && !call?.agg_distinct) {
    const tested = inputs.length > 0 ? inputsOf(call?.agg_filter) : [];
    noteSibling(node, name, variable, [...inputs, ...tested], groupKeys, context);
  }
  return variable;
}

export function windowVariable(call: FuncCall, scope: Scope, context: Context, inputsOf: InputsOf): Variable {
  const { graph, selection } = context;
  if (!selection) return graph.computedFrom([], true);
  const name = strings(call.funcname).at(-1)!;
  const { partitionClause, orderClause, frameOptions = 0 } = windowOf(call.over!, scope);
  const partition = [...inputsOf(partitionClause), ...selection.correlated];
  const isWhole = name === "first_value" || (frameOptions & WHOLE_PARTITION) === WHOLE_PARTITION;
  const isPerRow = PER_ROW.has(name) || (!isWhole && (frameOptions & FRAME_OF_ROWS) !== 0);
  const order = isWhole && !RANKS.has(name) ? [] : inputsOf(orderClause);
  const variable = graph.computedFrom(
    isPerRow ? [...selection.rows, ...selection.correlated] : [...partition, ...order],
  );
  // Rows that tie share a rank, but an ORDER BY that picks one row is written to leave no tie.
  if (RANKS.has(name)) graph.determine([...partition, variable], selection.rows, name !== "row_number");
  if (COUNTS_REPEATS.has(name) && !scope.grouping) {
    noteSibling({ FuncCall: call }, name, variable, inputsOf(call.args), partition, context);
  }
  return variable;
}

function windowOf(window: WindowDef, scope: Scope, name = window.name ?? window.refname): WindowDef {
  const base = name === undefined ? undefined : scope.windows?.find((other) => other.name === name);
  if (!base) return window;
  const named = windowOf({ ...base, name: base.refname ?? "" }, scope);
  return window.name === undefined ? { ...named, ...window } : named;
}

/** What follows from some variables among the rows before they are grouped. */
function ungrouped(given: readonly Variable[], { correlated }: SelectionRows, { graph }: Context): Closure {
  return new Closure(graph, [
    present(graph.side),
    ...[...given, ...correlated].map(same),
    ...given.filter((variable) => graph.aliases.has(variable)).map(present),
  ]);
}

/** The rows of FROM items that some values belong to. A row variable comes before its item's columns. */
function rowsOf(variables: readonly Variable[], selection: SelectionRows, context: Context): Variable[] {
  const { graph } = context;
  return variables.flatMap((variable) => {
    if (selection.correlated.includes(variable)) return [];
    const inputs = graph.inputs.get(variable);
    if (inputs) return rowsOf(inputs, selection, context);
    return [...graph.aliases.keys()].findLast((row) => row <= variable) ?? [];
  });
}

/**
 * Notes a FROM item that repeats an aggregate's rows within a group, and has no part in them. An item that leads to
 * those rows is no such sibling: the sum of a product's price over order lines is meant to count each line.
 */
function noteSibling(
  node: Node,
  name: string,
  variable: Variable,
  inputs: readonly Variable[],
  keys: readonly Variable[],
  context: Context,
): void {
  const { graph, selection } = context;
  const within = (...given: Variable[]): Closure => ungrouped([...keys, ...given], selection!, context);
  const aggregated = rowsOf(inputs, selection!, context);
  if (aggregated.length === 0 || within().determines(...aggregated)) return;
  const leading = selection!.rows.filter((row) => within(row).determines(...aggregated));
  const explained = [within(...aggregated), ...leading.map((row) => within(row))];
  const sibling = selection!.rows.findLast((row) => !explained.some((closure) => closure.determines(row)));
  if (sibling === undefined) return;
  graph.aggregates.push({
    ...placeOf(node, context),
    variable,
    text: `${name}()`,
    sibling: graph.aliases.get(sibling)!,
  });
}
