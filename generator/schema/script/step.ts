import type { Location } from "../../model/location.js";
import type { Action } from "./actions.js";

/** One thing that the loader does. */
export interface Step {
  readonly action: Action;
  readonly sql: string;
  /** A `Statement`'s; empty for a step that is no statement. */
  readonly outline: string;
  /** Absent where sqlmap added the step. */
  readonly location?: Location;
}

export function addedStep(sql: string): Step {
  return { action: "run", sql, outline: "" };
}

export function createsSchema(steps: readonly Step[], name: string): boolean {
  const spellings = [name.toLowerCase(), `"${name.toLowerCase()}"`];
  const created = /^create schema (?:if not exists )?(?:authorization )?("[^"]*"|\S+)/;
  return steps.some(({ outline }) => spellings.includes(created.exec(outline)?.[1] ?? ""));
}
