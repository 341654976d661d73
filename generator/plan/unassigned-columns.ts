import type { Assigned, Tie } from "../../runtime/naming/shape.js";
import type { TypeUse } from "../model/types.js";
import type { Columns } from "./columns.js";
import * as problems from "./problems/mapping.js";
import { offering, type Problem } from "./problems/problem.js";
import { meantColumn } from "./unfilled/meant-column.js";
import { meantNamespace } from "./unfilled/meant-namespace.js";

/** Reports ambiguous assignments of columns, and the prefixed labels that no property took. */
export function reportUnassigned({ ties, strays }: Assigned, use: TypeUse, columns: Columns): void {
  const { context, statement, unfilled, rootEntities, taken } = columns;
  const rootName = "name" in use.type && use.type.name ? use.type.name : "result";
  /** Adds to the remedy where an unfilled property looks meant to take these columns, which is often the cause. */
  const explained = (problem: Problem, indexes: readonly number[], isNeeded: boolean): Problem => {
    for (const one of unfilled) {
      const meant = meantColumn(one, columns) ?? meantNamespace(one, columns, isNeeded);
      if (!meant?.indexes.some((index) => indexes.includes(index))) continue;
      const remedy = `${one.name} is left unfilled. ${meant.remedy} Otherwise: ${problem.remedy}`;
      return {
        ...problem,
        remedy,
        ...offering(isNeeded ? [] : meant.fixes),
        concerns: [one.property, one.entity, ...rootEntities],
      };
    }
    return { ...problem, concerns: rootEntities };
  };
  for (const tie of ties) {
    const problem = tieProblem(tie, rootName, columns);
    if (tie.kind !== "columns") context.report(problem, statement.location);
    else context.report(explained(problem, tie.columns, true), columns.locationOf(tie.columns.at(-1)!));
  }
  for (const index of strays) {
    const { form, label } = columns.at(index);
    // A table's own column may have a "$" in its name.
    if (taken.has(index) || form !== "labelled") continue;
    context.report(explained(problems.strayColumn(context.subject, label), [index], false), columns.locationOf(index));
  }
}

function tieProblem(tie: Tie, rootName: string, { context, description }: Columns): Problem {
  const nameOf = (path: readonly string[]): string => [rootName, ...path].join(".");
  switch (tie.kind) {
    case "columns":
      return problems.columnTie(
        context.subject,
        nameOf(tie.path),
        tie.columns.map((index) => description.columns[index]!),
      );
    case "items":
      return problems.itemTie(
        context.subject,
        nameOf(tie.path),
        tie.items.map((item) => description.fromItems[item]!.alias),
      );
    case "nodes":
      return problems.namespaceTie(context.subject, tie.paths.map(nameOf), tie.namespace);
  }
}
