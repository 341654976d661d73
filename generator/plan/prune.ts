import type { Description } from "../model/description.js";
import type { VariantPlan } from "../model/plan.js";
import type { ResultPlan } from "../model/result-plan.js";
import { renumber } from "./renumber.js";

/** The columns from a `*` that neither the plan nor the statement itself needs. */
export function prunableColumns(result: ResultPlan, { columns, labels }: Description): number[] {
  if (result.kind === "rows" && result.source.kind === "handler") return [];
  const needed = new Set(labels.needed);
  renumber(result, (index) => (needed.add(index), index));
  const stars = [...columns.keys()].filter((index) => columns[index]!.form === "star");
  const unused = stars.filter((index) => !needed.has(index));
  // A list cannot be empty, and a write that returns none of its table's columns escapes the table's SELECT policies.
  const keepsOne = unused.length === (labels.isReturning ? stars : columns).length;
  return keepsOne ? unused.slice(1) : unused;
}

/** The variant for SQL that no longer has the `dropped` columns. */
export function withoutColumns(
  variant: VariantPlan,
  { sql, dropped }: { readonly sql: string; readonly dropped: readonly number[] },
): VariantPlan {
  if (dropped.length === 0) return variant;
  const { result, columns, binary, records } = variant;
  const moved = (index: number): number => index - dropped.filter((other) => other < index).length;
  return {
    ...variant,
    sql,
    result: renumber(result, moved),
    binary: binary.map(moved),
    ...(columns && { columns: columns.filter((_, index) => !dropped.includes(index)) }),
    ...(records && {
      records: {
        ...records,
        binary: records.binary.map(moved),
        projection: {
          ...records.projection,
          columns: records.projection.columns.map(({ index, record }) => ({ index: moved(index), record })),
        },
      },
    }),
  };
}
