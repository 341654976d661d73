import type { Span } from "../../../model/location.js";
import type { Problem } from "../../problems/problem.js";

/** A warning, and its place in the statement. */
export interface LocatedProblem extends Problem {
  readonly span: Span;
}
