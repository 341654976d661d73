import type { Fix } from "../../model/diagnostic.js";
import type { ParameterUse } from "../../model/parameter-use.js";
import type { SqlFix } from "../../model/sql-fix.js";
import { nearest } from "../../model/suggest.js";
import type { PlanContext } from "../context.js";
import { offering } from "../problems/problem.js";
import { placeFix, type Variant } from "./sql-edits.js";

/** A name that is wrong in a whole statement is wrong for all who share that. In a shared part, it may be right. */
export function respell(variant: Variant, fix: SqlFix): Fix[] {
  // A comment can stand between the parts of a name.
  if (fix.edits.some(({ start, end }) => /--|\/\*/.test(variant.sql.text.slice(start, end)))) return [];
  return placeFix(
    variant,
    fix,
    variant.sql.pieces.every(({ isShared }) => isShared),
  );
}

/** Gives a fix to each problem about a misspelt segment of a parameter's or a splice's path. */
export function withPathFixes(variant: Variant, { path, span }: ParameterUse, context: PlanContext): PlanContext {
  return {
    ...context,
    report({ misspelt, ...problem }, location) {
      const text = misspelt && nearest(misspelt.name, misspelt.known);
      const [index, twin] = [...path.keys()].filter((index) => path[index] === misspelt?.name);
      if (!text || !/^[\p{L}_][\p{L}\d_]*$/u.test(text) || index === undefined || twin !== undefined)
        return context.report(problem, location);
      const first = variant.sql.text.indexOf(path[0]!, span.start);
      const start = path.slice(0, index).reduce((offset, segment) => offset + segment.length + 1, first);
      const edits = [{ start, end: start + misspelt.name.length, text }];
      context.report({ ...problem, ...offering(respell(variant, { title: `Change to ${text}`, edits })) }, location);
    },
  };
}
