import { recordIn, type Conversion, type RecordConversion } from "../../model/conversion.js";
import type { PgType } from "../../model/pg-type.js";
import { allowsAbsence } from "../../model/properties.js";
import type { RecordRead } from "../../model/record-plan.js";
import type { FieldProjection, RecordProjection } from "../../model/records.js";
import { checkJson } from "../checks/json/index.js";
import { checkUnused } from "../checks/unused/index.js";
import type { ColumnRead, Columns } from "../columns.js";
import type { PlanContext } from "../context.js";
import { nullFixes } from "../fixes/nulls.js";
import { offering } from "../problems/problem.js";
import { planRows } from "../rows.js";
import { columnsOf, fieldColumns } from "./field-columns.js";
import { fieldFormat } from "./field-format.js";
import * as problems from "./problems.js";

interface Projected {
  readonly record: RecordProjection;
  /** Each field that is read, at any depth, has a type that can be read in binary, or is cast to text. */
  readonly isBinary: boolean;
}

/** Plans a record's fields as it would a row's columns, so that they have the same rules, checks and conversions. */
export class RecordReadPlanner {
  readonly plans = new Map<RecordConversion, RecordRead>();

  /** For each column that is read as records. With `isCompared`, no field may be left out or cast. */
  planColumns(columns: Columns, isCompared: boolean): Map<number, Projected> {
    const projected = new Map<number, Projected>();
    for (const index of new Set(columns.reads.map(({ plan }) => plan.index))) {
      const reads = columns.reads.filter(({ plan }) => plan.index === index);
      const ofRecords = reads.filter(({ plan }) => recordIn(plan.conversion));
      const fits = ({ plan }: ColumnRead): boolean =>
        dimensionsOf(plan.conversion) === dimensionsOf(reads[0]!.plan.conversion);
      if (ofRecords.length === 0) continue;
      if (ofRecords.length < reads.length || !reads.every(fits)) {
        columns.context.report(
          problems.readInTwoWays(columns.context.subject, columns.at(index).label),
          columns.locationOf(index),
        );
        continue;
      }
      const record = this.#planColumn(columns, reads, isCompared);
      if (record) projected.set(index, record);
    }
    return projected;
  }

  /** Several properties read one column where the variants of a union share it. */
  #planColumn(outer: Columns, reads: readonly ColumnRead[], isWithinCompared: boolean): Projected | undefined {
    const { context } = outer;
    const { index, conversion } = reads[0]!.plan;
    const column = outer.at(index);
    const records = reads.map(({ plan }) => recordIn(plan.conversion)!);
    const { type } = records[0]!;
    const fail = (problem: ReturnType<typeof problems.unknownFields>): undefined =>
      void context.report(problem, outer.locationOf(index));
    if (!type.fields) return fail(problems.unknownFields(context.subject, column.label));
    if (hasInnerSet(conversion)) return fail(problems.innerSet(context.subject, column.label));
    checkElements(reads[0]!, type, outer);

    const isCompared = isWithinCompared || type.made?.keeps === "values";
    const all = fieldColumns(type, column);
    const silent = { ...context, report() {} };
    const taken = records.flatMap(({ use }) => {
      const trial = columnsOf(all, outer, silent);
      planRows(use, trial);
      return [...trial.taken];
    });
    let failed = false;
    const loud = {
      ...context,
      report: ((problem, location) => (
        (failed ||= problem.severity === "error"),
        context.report(problem, location)
      )) as PlanContext["report"],
    };
    // The checks need to see the fields that nothing takes, in order to suggest them.
    for (const { use } of records) {
      const columns = columnsOf(all, outer, loud);
      const source = planRows(use, columns);
      if (source && source.kind !== "eachRow") return fail(problems.foldInRecord(context.subject, column.label));
      if (!source || failed) continue;
      for (const check of [checkUnused, checkJson])
        check({ columns, bindings: [], result: { kind: "rows", source, returns: { kind: "list" } } });
    }
    if (failed) return undefined;

    const keepsAll = isCompared || type.made?.keeps === "fields";
    const kept = [...all.keys()].filter((position) => keepsAll || taken.includes(position));
    const columns = columnsOf(
      kept.map((position) => all[position]!),
      outer,
      silent,
    );
    const sources = records.map(({ use }) => planRows(use, columns));
    const inner = this.planColumns(Object.assign(columns, { context }), isCompared);
    const formats = kept.map((position, at) =>
      fieldFormat(columns, at, type.made?.fields[position]?.mayBeDomain ?? false),
    );
    const fields = kept.map((position, at): FieldProjection => ({
      name: all[position]!.label,
      position,
      as: isCompared ? undefined : formats[at]!.as,
      record: inner.get(at)?.record,
    }));
    records.forEach((record, at) => {
      const source = sources[at];
      if (source?.kind !== "eachRow") return;
      this.plans.set(record, {
        node: source.node,
        fields: fields.map(({ name }, position) =>
          formats[position]!.type ? [name, formats[position]!.type] : [name],
        ),
      });
    });
    const isBinary = !isCompared && [...inner.values()].every((one) => one.isBinary);
    return {
      record: { dimensions: dimensionsOf(conversion), relation: type.relation, fields },
      isBinary,
    };
  }
}

function dimensionsOf(conversion: Conversion): number {
  return conversion.kind === "array" ? 1 + dimensionsOf(conversion.element) : 0;
}

function hasInnerSet(conversion: Conversion): boolean {
  return (
    conversion.kind === "array" &&
    conversion.element.kind === "array" &&
    (conversion.element.as === "set" || hasInnerSet(conversion.element))
  );
}

/** `array_agg(c)` over a LEFT JOIN gives one NULL where there is no row, and not an empty array. */
function checkElements({ plan, target }: ColumnRead, { made }: PgType, columns: Columns): void {
  const { conversion, index } = plan;
  const reason = made?.nullability.nulledBy[0]?.reason;
  if (conversion.kind !== "array" || !reason || (!made.isAggregated && allowsAbsence(conversion.elementUse))) return;
  const problem = problems.nullElement(columns.context.subject, columns.at(index).label, reason, made.isAggregated);
  const fixes = offering(
    made.isAggregated ? [] : nullFixes({ ...target, name: `${target.name}[]`, use: conversion.elementUse }),
  );
  columns.context.report({ ...problem, ...fixes, concerns: target.concerns }, columns.locationOf(index));
}
