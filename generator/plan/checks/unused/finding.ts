import type { Problem } from "../../problems/problem.js";

export interface Finding {
  readonly problem: Problem;
  /** The unused columns that it is about. */
  readonly indexes: readonly number[];
}
