/** What a statement's SQL must do so that no composite value depends on the order of a live type's fields. */
export interface Projection {
  readonly columns: readonly { readonly index: number; readonly record: RecordProjection }[];
  /** They are sent as JSON, or as an array of it, for the server to build the value from by name. */
  readonly parameters: readonly { readonly number: number; readonly type: string; readonly isArray: boolean }[];
}

/** A row constructor to put in a composite value's place. */
export interface RecordProjection {
  /** Of the array that holds the values; 0 if there is none. */
  readonly dimensions: number;
  /** That of the value's composite type. Absent for an anonymous record. */
  readonly relation?: string | undefined;
  readonly fields: readonly FieldProjection[];
}

export interface FieldProjection {
  readonly name: string;
  /** Among all the fields of the value. An alias can give the column in that place another name. */
  readonly position: number;
  /** `text` casts it; `output` spells it as a column would be, where its cast differs; `base` takes it out of a domain. */
  readonly as?: "text" | "output" | "base" | undefined;
  readonly record?: RecordProjection | undefined;
}

export const RECORD_TYPE_ID = 2249;
export const RECORD_ARRAY_TYPE_ID = 2287;
