// Where types are written in the user's source, so that fixes can change them.
import type { SourceEdit } from "./diagnostic.js";
import type { Location } from "./location.js";

export interface TypeSite {
  /** The edits that add `| null`. */
  readonly orNull: readonly SourceEdit[];
  /** Of an array's or a Set's element, or of a Map's value. */
  readonly element?: TypeSite;
}

/** The place for one more member of an interface or a type literal, with the text that goes around it. */
export interface MemberSite {
  readonly location: Location;
  readonly before: string;
  readonly after: string;
}
