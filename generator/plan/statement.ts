import type { StatementModel } from "../model/declarations.js";
import type { DescribeResult, Placeholder } from "../model/description.js";
import { locate } from "../model/location.js";
import type { ParameterUse } from "../model/parameter-use.js";
import type { BindingPlan } from "../model/binding-plan.js";
import type { VariantPlan } from "../model/plan.js";
import { planBinding } from "./binding.js";
import { neededCastsRemedy } from "./casts.js";
import { checkStatement } from "./checks/index.js";
import { Columns } from "./columns.js";
import type { PlanContext } from "./context.js";
import { chosenText, expectedColumns } from "./expected-columns.js";
import { respell, withPathFixes } from "./fixes/spelling.js";
import type { Expanded } from "./objects/expand.js";
import { planField } from "./objects/field-binding.js";
import { argumentsOf, startOf } from "./parameters.js";
import { batchWithoutItems, unusedParameter } from "./problems/binding.js";
import { offering } from "./problems/problem.js";
import { prunableColumns } from "./prune.js";
import { planRecords } from "./records/index.js";
import { planResult } from "./result.js";

/** Plans one text of a statement. The plan is whole only if no error was reported. */
export function planVariant(
  statement: StatementModel,
  { sql, fields }: Expanded,
  described: DescribeResult,
  context: PlanContext,
): VariantPlan | undefined {
  const all = argumentsOf(statement);

  function bind({ path, span }: ParameterUse, placeholder?: Placeholder): BindingPlan | undefined {
    const field = fields?.get(path[0]!);
    if (field) return planField(field, placeholder, context);
    const start = startOf(path, all, context);
    const fixing = withPathFixes({ statement, sql }, { path, span }, context);
    if (!("code" in start)) return planBinding(start, placeholder, locate(sql, span), fixing);
    fixing.report(start, locate(sql, span));
    return undefined;
  }

  if (!described.ok) {
    const { span, casts, spellings = [], ...problem } = described.problem;
    const message = `${context.subject}: ${problem.message}`;
    const remedy = casts ? neededCastsRemedy(casts, all, context) : problem.remedy;
    const fixes = spellings.flatMap((fix) => respell({ statement, sql }, fix));
    context.report({ ...problem, message, remedy, ...offering(fixes) }, span ? locate(sql, span) : statement.location);
    for (const parameter of described.parameters) bind(parameter);
    return undefined;
  }
  const { description } = described;
  const bindings = description.placeholders.map((placeholder) => bind(placeholder, placeholder));
  let hasError = false;
  const columns = new Columns(statement, sql, description, {
    ...context,
    report(problem, location) {
      hasError ||= problem.severity === "error";
      context.report(problem, location);
    },
  });
  const result = planResult(columns);
  if (!result || !bindings.every((binding) => binding !== undefined)) return undefined;
  const records = planRecords(columns, bindings);
  // A plan with an error is incomplete, which the checks would take for further mistakes.
  if (!hasError) checkStatement({ columns, bindings, result });
  const chosen = chosenText(result, description);
  return {
    sql: chosen.sql,
    bindings,
    result,
    prunable: hasError ? [] : prunableColumns(result, description),
    ...(records && { records }),
    ...expectedColumns(result, chosen.columns, context.localTimestamps),
  };
}

/** The positions of a batch's array parameters. */
export function planZipped(statement: StatementModel, context: PlanContext): number[] {
  const zipped = argumentsOf(statement).flatMap(({ isItem, position }) => (isItem ? [position] : []));
  if (statement.action.kind === "batch" && zipped.length === 0)
    context.report(batchWithoutItems(context.subject), statement.location);
  return zipped;
}

export function checkParametersUsed(
  { parameters }: StatementModel,
  used: ReadonlySet<number>,
  context: PlanContext,
): void {
  for (const [position, { name = "argument", location }] of parameters.entries()) {
    if (!used.has(position) && !name.startsWith("_")) context.report(unusedParameter(context.subject, name), location);
  }
}
