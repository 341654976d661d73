import { emitModule } from "../templates/module.js";
import { missingTypes } from "./infer/missing-types.js";
import type { ModuleModel, StatementModel } from "./model/declarations.js";
import type { Describer } from "./model/description.js";
import type { Allowance, Diagnostic } from "./model/diagnostic.js";
import type { SqlText } from "./model/location.js";
import type { DaoPlan, StatementPlan } from "./model/plan.js";
import type { CodeSettings } from "./model/settings.js";
import type { PlanContext } from "./plan/context.js";
import { planCopy } from "./plan/copy.js";
import { checkModule, propertyPlanner } from "./plan/module.js";
import { PropertyNames } from "./plan/names.js";
import { type Expanded, expandObjects } from "./plan/objects/expand.js";
import { withFieldNames } from "./plan/objects/field-binding.js";
import { argumentsOf } from "./plan/parameters.js";
import { withoutColumns } from "./plan/prune.js";
import { projectVariant } from "./plan/records/project.js";
import { planSplices } from "./plan/splices.js";
import { checkParametersUsed, planVariant, planZipped } from "./plan/statement.js";
import { pruneColumns } from "./sql/columns/prune.js";
import { findObjects } from "./sql/parameters/objects.js";
import { cutIntoPieces } from "./sql/pieces.js";
import { findSplices } from "./sql/splices.js";
import { allowancesFor, type Origin } from "./warnings/applicable.js";

export interface Compiled {
  /** Unformatted; absent if there is an error. */
  readonly code?: string;
  readonly diagnostics: Diagnostic[];
  /** Of the statements that have no error. */
  readonly plans: readonly StatementPlan[];
  /** The allowances that silenced a warning. */
  readonly used: Allowance[];
}

/** Describes, plans and emits one file's declarations. */
export async function compileModule(
  module: ModuleModel,
  describer: Describer,
  settings: CodeSettings,
): Promise<Compiled> {
  const diagnostics: Diagnostic[] = [];
  const used: Allowance[] = [];
  const names = new PropertyNames(settings, (diagnostic) => diagnostics.push(diagnostic));
  const localTimestamps = settings.timestampZone === "local";
  const contextFor = (subject: string, origin?: Origin): PlanContext => ({
    subject,
    names,
    localTimestamps,
    report({ concerns, ...problem }, location) {
      const allowances = origin ? allowancesFor({ ...problem, concerns }, origin) : [];
      used.push(...allowances);
      if (allowances.length === 0) diagnostics.push({ ...problem, location });
    },
  });
  const hasErrors = (): boolean => diagnostics.some(({ severity }) => severity === "error");

  checkModule(module, contextFor);
  for (const statement of module.untyped ?? [])
    diagnostics.push(...(await missingTypes(statement, describer, settings, module.importStyle)));
  const daos = await Promise.all(
    module.daos.map(async (dao): Promise<DaoPlan> => {
      const plans = dao.statements.map((statement) =>
        planStatement(statement, describer, contextFor(`${dao.name}.${statement.name}`, { dao, statement })),
      );
      return { dao, statements: (await Promise.all(plans)).filter((plan) => plan !== undefined) };
    }),
  );
  const found = { diagnostics, used, plans: daos.flatMap(({ statements }) => statements) };
  if (hasErrors()) return found;
  const incomplete = daos.find(({ dao, statements }) => statements.length < dao.statements.length);
  if (incomplete) throw new Error(`A statement of ${incomplete.dao.name} got neither a plan nor an error.`);
  const code = emitModule({
    module,
    daos,
    localTimestamps,
    runtime: settings.runtime,
    propertyPlan: propertyPlanner(names),
  });
  // A naming strategy can fail on a property that only the templates ask about.
  return hasErrors() ? found : { ...found, code };
}

async function planStatement(
  statement: StatementModel,
  describer: Describer,
  context: PlanContext,
): Promise<StatementPlan | undefined> {
  const { action } = statement;
  if (action.kind !== "copy") return planSql(statement, action.sql, describer, context);
  const table = await describer.describeTable(action.table.value);
  if (!table.ok) {
    const { code, severity, message, remedy } = table.problem;
    context.report({ code, severity, message: `${context.subject}: ${message}`, remedy }, action.table.location);
    return undefined;
  }
  const variant = planCopy(statement, action, table, context);
  return variant && { statement, zipped: [], splices: [], variants: [variant] };
}

async function planSql(
  statement: StatementModel,
  sql: SqlText,
  describer: Describer,
  context: PlanContext,
): Promise<StatementPlan | undefined> {
  const zipped = planZipped(statement, context);
  const all = argumentsOf(statement);
  const spliced = planSplices(sql, await findSplices(sql.text), all, context);
  if (!spliced) return undefined;
  const reported = new Set<string>();
  const contexts = spliced.variants.map(({ description }): PlanContext => ({
    ...context,
    // A mistake that all variants share is reported once.
    report(problem, location) {
      const identity = `${problem.message} ${location.file} ${location.start}`;
      const where = description && ` (Found where ${description}.)`;
      if (!reported.has(identity)) context.report({ ...problem, message: problem.message + where }, location);
      reported.add(identity);
    },
  }));
  const texts: Expanded[] = [];
  for (const [index, { sql }] of spliced.variants.entries()) {
    const found = await findObjects(sql.text);
    const expanded = found ? await expandObjects(sql, found, all, describer, contexts[index]!) : { sql };
    if (!expanded) return undefined;
    texts.push(expanded);
  }
  const described = await Promise.all(texts.map(({ sql }) => describer.describe(sql.text)));
  const variants = texts.map((text, index) =>
    planVariant(statement, text, described[index]!, withFieldNames(text, contexts[index]!)),
  );
  if (!variants.every((variant) => variant !== undefined)) return undefined;
  const used = [...spliced.splices, ...variants.flatMap(({ bindings }) => bindings)].map(({ parameter }) => parameter);
  checkParametersUsed(statement, new Set(used), context);
  const finished = variants.map(async (variant, index) => {
    const pruned = withoutColumns(variant, await pruneColumns(variant.sql, variant.prunable ?? []));
    const projected = await projectVariant(pruned, describer, statement.location, context);
    const { marks } = texts[index]!;
    return marks ? { ...projected, pieces: await cutIntoPieces(projected.sql, marks) } : projected;
  });
  return { statement, zipped, splices: spliced.splices, variants: await Promise.all(finished) };
}
