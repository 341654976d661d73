import type { Assignment } from "../../../runtime/naming/shape.js";
import type { Fix } from "../../model/diagnostic.js";
import type { EntityType, PropertyModel } from "../../model/types.js";

/** A property that got no column, at one place in the result's tree. */
export interface Unfilled {
  readonly property: PropertyModel;
  readonly entity: EntityType;
  /** For messages: `Movie.songs`. */
  readonly name: string;
  /** What a label for its entity starts with: `album$song$`. */
  readonly prefix: string;
  /** What its entity did get. */
  readonly assignment: Assignment;
}

/** Columns that look meant for an unfilled property, and how to bring the two together. */
export interface Meant {
  readonly indexes: readonly number[];
  readonly remedy: string;
  readonly fixes?: readonly Fix[];
}
