import type { Node, SelectStmt } from "libpg-query";
import { as, each, nodesIn } from "../tree.js";
import { NO_FACTS } from "../walk/facts.js";
import { parametersIn } from "../walk/null-causes.js";
import { type Scope, valueOf } from "../walk/scope.js";
import type { WalkedStatement } from "../walk/statement.js";

/** An operator, a call or a subquery, and what surrounds it. */
export interface Site {
  readonly node: Node;
  readonly scope: Scope;
  /** The SELECT that it belongs to, unless it belongs to a write. */
  readonly select: SelectStmt | undefined;
  /** Whether the statement provides for a NULL in this parameter here. */
  readonly isGuarded: (parameter: number) => boolean;
  /** A comparison that matches nothing is an expected outcome here, as in the ON of an outer join. */
  readonly mayMiss: boolean;
}

type Surroundings = Omit<Site, "node">;

export function sitesOf({ statement, levels }: WalkedStatement): Site[] {
  const byBody = new Map<unknown, (typeof levels)[number]>(
    levels.map((level) => [Object.values(level.node)[0], level]),
  );
  const tests = nullTests(statement.tree);
  const sites: Site[] = [];
  const pending: [unknown, Surroundings | undefined][] = [[statement.tree, undefined]];
  for (const [part, enclosing] of pending) {
    if (typeof part !== "object" || part === null) continue;
    let around = enclosing;
    const level = byBody.get(part);
    if (level) {
      const { node, query, outer } = level;
      // A CTE or a subquery may come up empty where a test elsewhere in the statement expects that.
      const own = new Set(nullTests(part));
      const elsewhere = parametersIn(tests.filter((test) => !own.has(test))).map(({ number }) => number);
      around = {
        scope: outer.writes.get(part)?.scope ?? query.selections[0]?.scope ?? outer,
        select: as("SelectStmt", node),
        isGuarded: (parameter) => elsewhere.includes(parameter) || enclosing?.isGuarded(parameter) === true,
        mayMiss: enclosing?.mayMiss ?? false,
      };
    }
    const node = part as Node;
    if (around && ("A_Expr" in node || "FuncCall" in node || "SubLink" in node)) sites.push({ ...around, node });
    const parts = around && guardedParts(node, around);
    pending.push(...(parts ?? Object.values(part).map((child): [unknown, typeof around] => [child, around])));
  }
  return sites;
}

/** The expressions that are asked whether they are NULL. */
function nullTests(tree: unknown): Node[] {
  return nodesIn(tree).flatMap((node) => {
    const { kind, lexpr, rexpr } = as("A_Expr", node) ?? {};
    if (kind === "AEXPR_DISTINCT" || kind === "AEXPR_NOT_DISTINCT") return [lexpr!, rexpr!];
    return as("NullTest", node)?.arg ?? as("CoalesceExpr", node)?.args?.slice(0, -1) ?? [];
  });
}

/** The parts of a node that changes their surroundings. */
function guardedParts(node: Node, around: Surroundings): [unknown, Surroundings][] | undefined {
  const guarded = (test: Site["isGuarded"]): Surroundings => ({
    ...around,
    isGuarded: (parameter) => around.isGuarded(parameter) || test(parameter),
  });
  const missing = { ...around, mayMiss: true };
  if ("CoalesceExpr" in node || "BooleanTest" in node || "NullTest" in node)
    return [[Object.values(node)[0], guarded(() => true)]];
  if ("CaseExpr" in node) {
    const { arg, args, defresult } = node.CaseExpr;
    const whens = each("CaseWhen", args);
    const conditions = [arg, ...whens.map(({ expr }) => expr)];
    const isChosen = parametersIn(conditions).length > 0 || nullTests(conditions).length > 0;
    return [
      [conditions, missing],
      [[defresult, ...whens.map(({ result }) => result)], guarded(() => isChosen)],
    ];
  }
  if ("BoolExpr" in node && node.BoolExpr.boolop !== "NOT_EXPR") {
    const { boolop, args = [] } = node.BoolExpr;
    const guards = boolop === "OR_EXPR" ? guardsAlternative : guardsConjunct;
    return args.map((term) => [
      term,
      guarded((parameter) => args.some((other) => other !== term && guards(other, parameter, around.scope))),
    ]);
  }
  if ("JoinExpr" in node && node.JoinExpr.jointype !== "JOIN_INNER") {
    const { larg, rarg, quals, jointype } = node.JoinExpr;
    return [
      [larg, jointype === "JOIN_LEFT" ? around : missing],
      [rarg, jointype === "JOIN_RIGHT" ? around : missing],
      [quals, missing],
    ];
  }
  // A flag or a count for each row, as `exists (select from likes where user_id = :viewer) as liked`.
  return "ResTarget" in node && around.select?.fromClause ? [[node.ResTarget, missing]] : undefined;
}

/** Another branch of an OR may be there for the NULL: `:a is null or …`, `a = :a or b = :b`. */
function guardsAlternative(branch: Node, parameter: number): boolean {
  return nullTests(branch).length > 0 || parametersIn(branch).some(({ number }) => number !== parameter);
}

/** `:a is not null and …`, or a term of other parameters alone: `:kind = 'circle' and …`. */
function guardsConjunct(term: Node, parameter: number, scope: Scope): boolean {
  const tested = as("NullTest", term)?.arg;
  if (tested) {
    const { nullCauses = [] } = valueOf(tested, { ...scope, facts: NO_FACTS });
    return nullCauses.some(({ parameters }) => parameters.some(({ number }) => number === parameter));
  }
  const isOfParameters = each("ColumnRef", nodesIn(term)).length === 0;
  return isOfParameters && parametersIn(term).some(({ number }) => number !== parameter);
}
