import type { Diagnostic, SourceEdit } from "./diagnostic.js";
import type { Location } from "./location.js";

/** The place of a missing type annotation. */
export interface TypeSlot {
  readonly diagnostic: Diagnostic;
  /** Empty. */
  readonly location: Location;
  /** The brackets that `id => …` needs before it can take types. The second goes after a parameter's type. */
  readonly brackets?: readonly [SourceEdit, SourceEdit] | undefined;
}

/** What is needed to write into the file that declares a statement. */
export interface SourceLayout {
  readonly digest: string;
  /** That of the member's line, and what one more level adds. */
  readonly indent: string;
  readonly indentStep: string;
  /** Where an import can go. Empty. */
  readonly importsAt: Location;
  readonly importedNames: readonly string[];
}
