import { loose } from "../../../runtime/naming/labels.js";
import type { Placeholder } from "../../model/description.js";
import { locate } from "../../model/location.js";
import { argumentsOf, type PathStart, startOf } from "../parameters.js";
import { operatorAsParameter, quotedParameter } from "../problems/parameter-lookalikes.js";
import type { PlannedStatement } from "./planned.js";

/** Reports text that names one of the method's parameters, and that PostgreSQL does not read as a parameter. */
export function checkLookalikes({ columns: { statement, description, sql, context } }: PlannedStatement): void {
  const all = argumentsOf(statement);
  const resolve = (path: readonly string[]): PathStart | undefined => {
    const start = startOf(path, all, context);
    return "code" in start ? undefined : start;
  };
  const placeholdersOf = ({ argument, rest }: PathStart): Placeholder[] =>
    description.placeholders.filter(({ path }) => {
      const bound = resolve(path);
      const agrees = (segment: string, index: number): boolean => loose(segment) === loose(rest[index] ?? segment);
      return bound?.argument === argument && bound.rest.every(agrees);
    });

  for (const lookalike of description.lookalikes) {
    const named = resolve(lookalike.path);
    if (!named) continue;
    const bound = placeholdersOf(named);
    const location = locate(sql, lookalike.span);
    const name = lookalike.path.join(".");
    if (lookalike.kind === "operator") {
      context.report(operatorAsParameter(context.subject, name, bound.length > 0 ? "warning" : "error"), location);
    } else if (!lookalike.mayBeText || bound.every(({ role }) => role === "nullTest")) {
      context.report(quotedParameter(context.subject, name, lookalike.literal, lookalike.unquoted), location);
    }
  }
}
