import type { Location, Span } from "../../model/location.js";
import type { Action } from "./actions.js";

/** One thing that the loader does. */
export interface Step {
  readonly action: Action;
  readonly sql: string;
  /** A `Statement`'s; empty for a step that is no statement. */
  readonly outline: string;
  /** Absent where sqlmap added the step. */
  readonly location?: Location;
  /** Where `sql` differs from the file. */
  readonly fillings?: readonly Filling[];
}

/** The place of a placeholder's value in a step's `sql`. */
export interface Filling extends Span {
  /** The length of the placeholder itself. */
  readonly sourceLength: number;
}

/** How far from the statement's start the file has what stands at `offset` in `sql`. A value maps to its placeholder. */
export function sourceOffset({ fillings = [] }: Step, offset: number): number {
  let shift = 0;
  for (const { start, end, sourceLength } of fillings) {
    if (offset < end) return Math.min(offset, start) + shift;
    shift += sourceLength - (end - start);
  }
  return offset + shift;
}

export function addedStep(sql: string): Step {
  return { action: "run", sql, outline: "" };
}

export function createsSchema(steps: readonly Step[], name: string): boolean {
  const spellings = [name.toLowerCase(), `"${name.toLowerCase()}"`];
  const created = /^create schema (?:if not exists )?(?:authorization )?("[^"]*"|\S+)/;
  return steps.some(({ outline }) => spellings.includes(created.exec(outline)?.[1] ?? ""));
}
