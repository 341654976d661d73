import type { ts } from "ts-morph";
import type { AnnotationIndex } from "./annotations/index.js";
import type { Exports } from "./names/exports.js";

/** What every part of the reader looks things up in. */
export interface Lookups {
  readonly checker: ts.TypeChecker;
  readonly exports: Exports;
  readonly annotations: AnnotationIndex;
}
