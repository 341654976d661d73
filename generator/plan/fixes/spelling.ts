import type { Located } from "../../model/declarations.js";
import type { Fix } from "../../model/diagnostic.js";
import type { ParameterUse } from "../../model/parameter-use.js";
import type { SqlFix } from "../../model/sql-fix.js";
import { nearest } from "../../model/suggest.js";
import type { PlanContext } from "../context.js";
import { offering } from "../problems/problem.js";
import { placeFix, type Variant } from "./sql-edits.js";

/** A name that is wrong in a whole statement is wrong for all who share that. In a shared part, it may be right. */
export function respell(variant: Variant, fix: SqlFix): Fix[] {
  return placeFix(
    variant,
    fix,
    variant.sql.pieces.every(({ isShared }) => isShared),
  );
}

/** Gives a fix to each problem about a misspelt segment of a parameter's path. */
export function withPathFixes(variant: Variant, { path, span }: ParameterUse, context: PlanContext): PlanContext {
  return {
    ...context,
    report({ misspelt, ...problem }, location) {
      const text = misspelt && nearest(misspelt.name, misspelt.known);
      const [index, twin] = [...path.keys()].filter((index) => path[index] === misspelt?.name);
      if (!text || !/^[\p{L}_][\p{L}\d_]*$/u.test(text) || index === undefined || twin !== undefined)
        return context.report(problem, location);
      const start = path.slice(0, index).reduce((offset, segment) => offset + segment.length + 1, span.start + 1);
      const edits = [{ start, end: start + misspelt.name.length, text }];
      context.report({ ...problem, ...offering(respell(variant, { title: `Change to ${text}`, edits })) }, location);
    },
  };
}

/** For a name that is an annotation's argument. */
export function argumentFixes({ value, location }: Located<string>, known: readonly string[]): Fix[] {
  const meant = nearest(value, known);
  if (meant === undefined || meant === value || meant.includes("*/")) return [];
  const text = JSON.stringify(meant);
  const isLiteral = location.end - location.start === value.length + 2;
  return isLiteral ? [{ title: `Change to ${text}`, edits: [{ location, text }] }] : [];
}
