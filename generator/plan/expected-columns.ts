import { isTextType } from "../../runtime/values/table.js";
import { nameOfTypeId, RECORD_TYPE_IDS } from "../../runtime/values/type-ids.js";
import { comparisonEntries, comparisonLabel } from "../model/comparisons.js";
import type { Description, ResultColumn } from "../model/description.js";
import type { PgType } from "../model/pg-type.js";
import type { ExpectedColumn, VariantPlan } from "../model/plan.js";
import type { ChildPlan, ColumnPlan, NodePlan, ResultPlan, RowSource, TreePlan } from "../model/result-plan.js";
import { addableAt } from "../model/table-keys.js";
import { builtInName } from "./conversion.js";

function readsIn(node: NodePlan): ColumnPlan[] {
  if (node.kind === "column") return [node];
  if (node.kind === "union") return [node.tag, ...node.variants.flatMap((variant) => readsIn(variant.node))];
  return node.fields.flatMap(({ source }) =>
    source.kind === "end" ? [] : readsIn("node" in source ? source.node : source),
  );
}

function childrenIn(node: NodePlan): ChildPlan[] {
  if (node.kind !== "entity")
    return node.kind === "union" ? node.variants.flatMap((variant) => childrenIn(variant.node)) : [];
  return node.fields.flatMap(({ source }) => ("node" in source ? [source, ...childrenIn(source.node)] : []));
}

function treesIn(source: RowSource): TreePlan[] {
  const collections = "node" in source ? [source, ...childrenIn(source.node)] : [];
  return collections.flatMap((collection) => ("tree" in collection ? (collection.tree ?? []) : []));
}

/** For each added column that a fold compares, in their order, the key column that it stands for. */
function comparedIn({ source, returns }: ResultPlan & { kind: "rows" }, children: readonly ChildPlan[]): number[] {
  const keys = [
    ...children,
    ...treesIn(source).map(({ parent }) => parent),
    ...("present" in source && source.present ? [source.present] : []),
    ...("key" in source ? [source] : []),
    ...("key" in returns ? [{ key: [returns.key.index], compared: [returns.compared] }] : []),
  ];
  const pairs = keys.flatMap(({ key, compared }) => compared.map((added, at) => [added, key[at]!] as const));
  const byAdded = new Map(pairs.filter(([added, own]) => added !== own).sort(([a], [b]) => a - b));
  return [...byAdded.values()];
}

function textComparing(compared: readonly number[], { addedColumns, dependencies }: Description): string {
  const { tableKeys } = dependencies;
  const comparisons = compared.some((index) => index >= 0) ? addedColumns!.comparisons! : undefined;
  const { before, after } = comparisons ?? tableKeys!;
  const expressions = compared.map((index) => addableAt(index, tableKeys)?.source ?? comparisons!.expressions[index]!);
  if (!tableKeys || before === tableKeys.before) return before + comparisonEntries(expressions) + after;
  // The comparisons wrap the statement, so a table's key is selected inside and passed on by its label.
  const labelAt = (position: number): string => `"${comparisonLabel(position)}"`;
  const inner = compared.map((index, position) =>
    index < 0 ? `, ${expressions[position]} as ${labelAt(position)}` : "",
  );
  const outer = compared.map((index, position) => (index < 0 ? labelAt(position) : expressions[position]!));
  return before.replace(tableKeys.before, (text) => text + inner.join("")) + comparisonEntries(outer) + after;
}

/** The SQL to send, and its columns: with added columns only if the plan reads one. */
export function chosenText(result: ResultPlan, description: Description): Pick<Description, "sql" | "columns"> {
  const { columns, addedColumns } = description;
  if (result.kind !== "rows") return description;
  const children = "node" in result.source ? childrenIn(result.source.node) : [];
  const compared = comparedIn(result, children);
  const withAdded = [...columns, ...(addedColumns?.sideColumns ?? [])];
  if (compared.length > 0) {
    const added = compared.map((index, position) => ({
      ...(columns[index] ?? addableAt(index, description.dependencies.tableKeys)!),
      label: comparisonLabel(position),
    }));
    return { sql: textComparing(compared, description), columns: [...withAdded, ...added] };
  }
  const usesSideColumn = children.some(({ presence }) => presence.some((index) => index >= columns.length));
  return usesSideColumn ? { sql: addedColumns!.sql, columns: withAdded } : description;
}

function nameOf(type: PgType): string {
  return type.kind === "array" ? `${nameOf(type.element)} array` : (builtInName(type) ?? type.display);
}

function spell(type: PgType): NonNullable<ExpectedColumn[1]> {
  const { oid } = type;
  if (oid === undefined) return "custom";
  return nameOfTypeId(oid) ?? nameOfTypeId(oid, RECORD_TYPE_IDS) ?? { id: oid, name: nameOf(type) };
}

/** Text is the same in both formats. A codec, a literal union and a string want the server's spelling of the rest. */
export function readsBinary({ conversion }: ColumnPlan, type: PgType, localTimestamps: boolean): boolean {
  const name = builtInName(type);
  if (isTextType(name)) return true;
  if (conversion.kind !== "scalar" || conversion.use.type.kind === "literals" || name === "numeric") return false;
  return ["int", "bigint", "float", "instant", ...(localTimestamps ? [] : ["timestamp", "day"])].includes(
    conversion.scalar,
  );
}

/** What the live result must look like for a plan to read it rightly. */
export function expectedColumns(
  result: ResultPlan,
  columns: readonly ResultColumn[],
  localTimestamps: boolean,
): Pick<VariantPlan, "columns" | "binary"> {
  if (result.kind === "count") return { binary: [] };
  const { source, returns } = result;
  const reads = [...("key" in returns ? [returns.key] : []), ...("node" in source ? readsIn(source.node) : [])];
  if (reads.length === 0 && source.kind === "handler") return { binary: [] };
  const readsOf = (index: number): ColumnPlan[] => reads.filter((read) => read.index === index);
  // A tree compares one column with another, so both must come in one format.
  const treeKeys = treesIn(source).flatMap(({ own, parent }) => [...own.compared, ...parent.compared]);
  const mayBeBinary = (index: number): boolean =>
    !treeKeys.includes(index) &&
    // The server copies text once more to send it as binary, and the bytes are the same.
    !isTextType(builtInName(columns[index]!.type)) &&
    readsOf(index).length > 0 &&
    readsOf(index).every((read) => readsBinary(read, columns[index]!.type, localTimestamps));
  return {
    columns: columns.map(({ label, type }, index): ExpectedColumn =>
      readsOf(index).length > 0 ? [label, spell(type)] : [label],
    ),
    binary: source.kind === "handler" ? [] : [...columns.keys()].filter(mayBeBinary),
  };
}
