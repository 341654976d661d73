/** A database with the user's schema in it, embedded or live. Calls may overlap; they are served in turn. */
export interface Engine {
  /** Parses and describes one statement, and never runs it. */
  describe(sql: string): Promise<RawDescription | Refusal>;
  /** Runs a read of the system catalogs. Select booleans, text, integers, oids and json: both drivers agree on those. */
  query<Row>(sql: string, values?: readonly string[]): Promise<Row[]>;
  close(): Promise<void>;
}

export interface RawDescription {
  readonly ok: true;
  readonly parameterTypes: readonly number[];
  readonly fields: readonly RawField[];
}

interface RawField {
  readonly name: string;
  readonly typeId: number;
  /** 0 unless the field is a plain column of a table or view. */
  readonly tableId: number;
  readonly columnId: number;
}

/** The server's error for a statement. */
export interface Refusal {
  readonly ok: false;
  readonly code: string;
  readonly message: string;
  readonly detail?: string;
  readonly hint?: string;
  /** In characters (code points), from 1. */
  readonly position?: number;
}
