import type { Problem } from "../../context.js";

export interface Finding {
  readonly problem: Problem;
  /** The unused columns that it is about. */
  readonly indexes: readonly number[];
}
