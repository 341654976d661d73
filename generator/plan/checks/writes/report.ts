import type { Span } from "../../../model/location.js";
import type { Problem } from "../../context.js";

/** A warning, and its place in the statement. */
export interface Report extends Problem {
  readonly span: Span;
}
