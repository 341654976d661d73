import { nameOfTypeId } from "../../runtime/rows/type-ids.js";
import { isTextType } from "../../runtime/values/table.js";
import type { Description, PgType, ResultColumn } from "../model/description.js";
import type { ColumnPlan, ExpectedColumn, NodePlan, ResultPlan, VariantPlan } from "../model/plan.js";
import { builtInName } from "./conversion.js";

function readsIn(node: NodePlan): ColumnPlan[] {
  if (node.kind === "column") return [node];
  if (node.kind === "union") return [node.tag, ...node.variants.flatMap((variant) => readsIn(variant.node))];
  return node.fields.flatMap(({ source }) =>
    source.kind === "end" ? [] : readsIn("node" in source ? source.node : source),
  );
}

function presenceIn(node: NodePlan): number[] {
  if (node.kind !== "entity")
    return node.kind === "union" ? node.variants.flatMap((variant) => presenceIn(variant.node)) : [];
  return node.fields.flatMap(({ source }) =>
    "node" in source ? [...source.presence, ...presenceIn(source.node)] : [],
  );
}

/** The SQL to send, and its columns: with witnesses only if the plan looks at one. */
export function chosenText(result: ResultPlan, description: Description): Pick<Description, "sql" | "columns"> {
  const { columns, witnessed } = description;
  const presence = result.kind === "rows" && "node" in result.source ? presenceIn(result.source.node) : [];
  if (!witnessed || presence.every((index) => index < columns.length)) return description;
  return { sql: witnessed.sql, columns: [...columns, ...witnessed.witnesses] };
}

function spell({ oid }: PgType): string | number {
  return oid === undefined ? "custom" : (nameOfTypeId(oid) ?? oid);
}

/** Text is the same in both formats. A codec, a literal union and a string want the server's spelling of the rest. */
function readsBinary({ conversion }: ColumnPlan, type: PgType, localTimestamps: boolean): boolean {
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
  const mayBeBinary = (index: number): boolean =>
    readsOf(index).length > 0 &&
    readsOf(index).every((read) => readsBinary(read, columns[index]!.type, localTimestamps));
  return {
    columns: columns.map(({ label, type }, index): ExpectedColumn =>
      readsOf(index).length > 0 ? [label, spell(type)] : [label],
    ),
    binary: source.kind === "handler" ? [] : [...columns.keys()].filter(mayBeBinary),
  };
}
