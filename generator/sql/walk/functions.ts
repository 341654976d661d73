import type { Node, RangeFunction } from "libpg-query";
import { as, each, itemsOf, strings } from "../tree.js";
import { NOT_NULL_SET_FUNCTIONS } from "./builtins.js";
import { itemSource } from "./item.js";
import { calleeOf } from "./routines.js";
import { expressionField, type Field, type Scope, type Source, valueOf } from "./scope.js";
import { NEVER, UNKNOWN, withCategory, withNullCauses } from "./value.js";

/** The columns of one function in FROM. A plain value has the name "". */
interface Result {
  readonly name: string;
  readonly fields: readonly Field[];
  readonly returnsSet: boolean;
  /** The fields are a guess. */
  readonly open: boolean;
}

export function functionSource(range: RangeFunction, scope: Scope): Source {
  const results = (range.functions ?? []).flatMap((entry) => {
    const [call, definitions] = itemsOf(entry);
    const declared = each("ColumnDef", range.coldeflist ?? itemsOf(definitions));
    return unnested(call!).map((each) =>
      resultOf(
        each,
        declared.map((column) => column.colname!),
        scope,
      ),
    );
  });
  const alone = results.length === 1;
  const fields: Field[] = results.flatMap((result) =>
    result.fields.map(({ name, value, branches }) => ({
      branches,
      name: name === "" ? ((alone ? range.alias?.aliasname : undefined) ?? result.name) : name,
      // Side by side, the shorter results are padded with NULL.
      value: alone ? value : withNullCauses(UNKNOWN, value.nullCauses),
    })),
  );
  if (range.ordinality) fields.push({ name: "ordinality", value: withCategory(NEVER, "other") });
  const naming = { alias: range.alias, own: [results[0]?.name ?? ""], open: results.some((result) => result.open) };
  const source = itemSource(scope.walk, fields, naming);
  const ranges = source.ranges.map((each) => ({ ...each, row: { ...each.row, value: UNKNOWN } }));
  return { ...source, ranges, presence: results.some((result) => !result.returnsSet) ? NEVER : undefined };
}

/** `unnest(a, b)` stands for `unnest(a), unnest(b)`. */
function unnested(node: Node): Node[] {
  const call = as("FuncCall", node);
  if (!call?.args || strings(call.funcname).join(".") !== "unnest") return [node];
  return call.args.map((argument) => ({ FuncCall: { ...call, args: [argument] } }));
}

function resultOf(node: Node, declared: readonly string[], scope: Scope): Result {
  const call = as("FuncCall", node);
  const { overloads = [], builtIn = "", returnsSet = false } = call ? calleeOf(call, scope.walk.catalog) : {};
  const name = strings(call?.funcname).at(-1) ?? "";
  const value = NOT_NULL_SET_FUNCTIONS.has(builtIn) ? NEVER : UNKNOWN;
  const layouts = new Set(
    overloads.map(({ columns, category }) => (columns.length > 0 || category ? columns.join("\0") : undefined)),
  );
  const known = declared.length > 0 ? declared : layouts.size === 1 ? [...layouts][0]?.split("\0") : undefined;
  const names = known ?? [scope.walk.assumesScalars ? "" : undefined];
  const isPlainCall = known ? known[0] === "" && !returnsSet : builtIn === "unnest";
  const fields = names.map((each) => ({
    name: each,
    value: isPlainCall ? valueOf(node, scope) : value,
    branches:
      each === "" || (names.length === 1 && declared.length === 0) ? [expressionField(node, value, scope)] : undefined,
  }));
  return { name, fields, returnsSet: returnsSet || overloads.length === 0, open: !known };
}

/** The columns of XMLTABLE or JSON_TABLE. Nested ones come after the others of their level. */
export function tableFunctionFields(columns: readonly Node[] | undefined): Field[] {
  const json = each("JsonTableColumn", columns);
  const names = [
    ...each("RangeTableFuncCol", columns).map((column) => column.colname),
    ...json.map((column) => column.name),
  ];
  return [
    ...names.filter((name) => name !== undefined).map((name) => ({ name, value: UNKNOWN })),
    ...json.flatMap((column) => (column.columns ? tableFunctionFields(column.columns) : [])),
  ];
}
