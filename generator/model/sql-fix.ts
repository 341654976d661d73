import type { Span } from "./location.js";

export interface SqlEdit extends Span {
  readonly text: string;
}

/** A `Fix` whose edits are in a statement's text, and not yet in the user's files. */
export interface SqlFix {
  readonly title: string;
  readonly edits: readonly SqlEdit[];
}
