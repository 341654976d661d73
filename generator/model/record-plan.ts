import type { Access } from "./binding-plan.js";
import type { RecordConversion } from "./conversion.js";
import type { Projection } from "./records.js";
import type { NodePlan } from "./result-plan.js";

/** How one statement reads and writes composite values. */
export interface RecordPlans {
  readonly reads: ReadonlyMap<RecordConversion, RecordRead>;
  readonly writes: ReadonlyMap<RecordConversion, readonly FieldWrite[]>;
  readonly projection: Projection;
  /** The result columns whose records can be read in the binary format. */
  readonly binary: readonly number[];
}

export interface RecordRead {
  /** Reads the fields as a row's columns. */
  readonly node: NodePlan;
  /** Each one's name, and the type that it arrives as if anything reads it. */
  readonly fields: readonly (readonly [name: string, type?: string])[];
}

export interface FieldWrite {
  readonly name: string;
  /** From the object to the field's value. */
  readonly access: Access;
  /** Its text is JSON already: it is of a JSON type, or holds records itself. */
  readonly isJson: boolean;
}
