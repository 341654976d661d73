import type { FuncCall, Node } from "libpg-query";
import type { RecordColumn, RecordInput } from "../../model/json-facts.js";
import { namesIn } from "../names.js";
import { as, each, itemsOf, nodesIn, strings, withoutCasts } from "../tree.js";
import { calleeOf } from "../walk/routines.js";
import type { WalkedStatement } from "../walk/statement.js";
import { namedForms, namesJson, typeForms } from "./types.js";

const SPREADS = /^jsonb?_(to|populate)_record(set)?$/;

/** The parameters that go straight to `jsonb_to_record` or one of its kin. */
export function recordInputs(walked: WalkedStatement): RecordInput[] {
  const { statement, catalog } = walked;
  const nodes = nodesIn(statement.tree);
  const definitions = new Map<FuncCall | undefined, readonly Node[]>();
  for (const { functions = [], coldeflist } of each("RangeFunction", nodes)) {
    for (const [call, own] of functions.map(itemsOf)) definitions.set(as("FuncCall", call), coldeflist ?? itemsOf(own));
  }
  return each("FuncCall", nodes).flatMap((call) => {
    const routine = calleeOf(call, catalog).builtIn;
    const kind = SPREADS.exec(routine)?.[1];
    const parameter = kind && as("ParamRef", withoutCasts(call.args?.[kind === "to" ? 0 : 1]));
    if (!parameter) return [];
    const declared = each("ColumnDef", definitions.get(call)).map(({ colname, typeName }) => ({
      name: colname!,
      form: namedForms(typeName, catalog)[0]!,
      isJson: namesJson(typeName),
    }));
    const columns = declared.length > 0 ? declared : rowTypeColumns(call.args![0]!, walked);
    const path = statement.tokens[statement.tokenIndex(parameter.location)]!.text.slice(1).split(".");
    return columns ? [{ path, routine, columns }] : [];
  });
}

/** The columns of `null::book`, or of the row `b` of `book b`. */
function rowTypeColumns(base: Node, { statement, catalog, levels }: WalkedStatement): RecordColumn[] | undefined {
  const alias = strings(as("ColumnRef", base)?.fields).join(".");
  const ranges = levels.flatMap(({ query }) => query.selections.flatMap(({ source }) => source.ranges));
  const named = ranges.filter(({ qualifier }) => qualifier.at(-1) === alias);
  const type = strings(as("TypeCast", base)?.typeName?.names).join(".");
  const name = namesIn(statement.tree).relations.find((relation) => relation.join(".") === type);
  const isTable = named.length === 1 && named[0]!.row.owners[0]?.isTable;
  const relation = name ? catalog.relation(name) : isTable ? named[0]!.columns[0]?.origin?.relation : undefined;
  return relation?.columns.map((column) => ({
    name: column.name,
    form: typeForms(column.baseType)[0]!,
    isJson: column.category === "json",
  }));
}
