import type { DaoModel, StatementModel } from "../model/declarations.js";
import type { Allowance, Allowing } from "../model/diagnostic.js";
import { reachedFrom } from "../model/reachable-types.js";
import type { TypeModel } from "../model/types.js";
import type { Concern, Problem } from "../plan/problems/problem.js";

export interface Origin {
  readonly dao: DaoModel;
  readonly statement: StatementModel;
}

/** The allowances that silence a problem: those of its statement, its DAO, and the types and properties it concerns. */
export function allowancesFor({ code, severity, concerns = [] }: Problem, { dao, statement }: Origin): Allowance[] {
  if (severity === "error") return [];
  const uses = reachedFrom([statement.returns, ...statement.parameters].map(({ use }) => use));
  // A warning that names nothing in particular is about all that the statement binds and returns.
  const subjects = concerns.length > 0 ? concerns : uses.flatMap(({ type }) => partsOf(type));
  const properties = subjects.filter((subject) => "use" in subject);
  const types = uses.filter(
    ({ type }) => concerns.length === 0 || partsOf(type).some((part) => concerns.includes(part)),
  );
  const declarations: Allowing[] = [dao, statement, ...types, ...properties, ...properties.map(({ use }) => use)];
  return declarations.flatMap(({ allowances = [] }) => allowances).filter((allowance) => allowance.code === code);
}

function partsOf(type: TypeModel): Concern[] {
  if (type.kind === "union") return type.variants.flatMap(({ entity }) => partsOf(entity));
  return type.kind === "entity" ? [type, ...type.properties] : [];
}
