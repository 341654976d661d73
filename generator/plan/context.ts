import type { Location } from "../model/location.js";
import type { PropertyNames } from "./names.js";
import type { Problem } from "./problems/problem.js";

export interface PlanContext {
  /** What is being planned, for messages: `MovieDao.find`. */
  readonly subject: string;
  readonly names: PropertyNames;
  readonly localTimestamps: boolean;
  /** Planning goes on after an error, to find the others; the plan is then thrown away. */
  report(problem: Problem, location: Location): void;
}
