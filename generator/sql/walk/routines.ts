import type { FuncCall, Node } from "libpg-query";
import type { Catalog, Routine } from "../catalog.js";
import { as, each, nodesIn, strings } from "../tree.js";

/** What holds for a call whichever overload the server picks. */
export interface Callee {
  /** Its name if it is PostgreSQL's own, else empty. */
  readonly builtIn: string;
  readonly overloads: readonly Routine[];
  readonly isAggregate: boolean;
  readonly returnsSet: boolean;
  /** It is a plain function that gives NULL for any NULL argument. */
  readonly isStrict: boolean;
}

export function calleeOf(call: FuncCall, catalog: Catalog): Callee {
  const name = strings(call.funcname);
  const count = (call.args?.length ?? 0) + (call.agg_within_group ? (call.agg_order?.length ?? 0) : 0);
  const overloads = catalog
    .routines(name)
    .filter(({ minArguments, maxArguments }) => count >= minArguments && count <= (maxArguments ?? count));
  const returnsSet = overloads.some((routine) => routine.returnsSet);
  // The elements of a variadic list may be NULL even where the function is strict.
  const isStrict = (routine: Routine): boolean =>
    routine.kind === "function" && routine.strict && routine.maxArguments !== null;
  return {
    builtIn: overloads.some((routine) => routine.builtIn) ? name.at(-1)! : "",
    overloads,
    isAggregate: !call.over && overloads.some((routine) => routine.kind === "aggregate"),
    returnsSet,
    isStrict: overloads.length > 0 && !returnsSet && overloads.every(isStrict),
  };
}

export function argumentsOf(call: FuncCall): Node[] {
  return (call.args ?? []).map((argument) => as("NamedArgExpr", argument)?.arg ?? argument);
}

/** The nodes of some expressions, without those of their subqueries. */
export function ownNodes(expressions: unknown): Node[] {
  return nodesIn(expressions, (node) => !("SelectStmt" in node));
}

export function isAggregate(node: Node, catalog: Catalog): boolean {
  const json = as("JsonArrayAgg", node) ?? as("JsonObjectAgg", node);
  if (json) return !Object.hasOwn(json.constructor ?? {}, "over");
  return "FuncCall" in node && calleeOf(node.FuncCall, catalog).isAggregate;
}

export function isVolatile(expressions: unknown, catalog: Catalog): boolean {
  return each("FuncCall", nodesIn(expressions)).some((call) =>
    calleeOf(call, catalog).overloads.some((routine) => routine.volatile),
  );
}

/** Whether expressions call a set-returning function outside their subqueries. */
export function callsSetFunction(expressions: unknown, catalog: Catalog): boolean {
  return each("FuncCall", ownNodes(expressions)).some((call) => calleeOf(call, catalog).returnsSet);
}
