import type { WriteCommand } from "../catalog.js";
import type { TargetColumn } from "../writes/target.js";
import type { Value } from "./value.js";

export interface WrittenColumn extends TargetColumn {
  /** Absent if an update leaves it alone. */
  readonly value: Value | undefined;
  /** It is left to its default, in some row at least. */
  readonly takesDefault: boolean;
  /** Where the statement names the column, or else its table. */
  readonly location: number | undefined;
}

/** What an INSERT, a SET list or a WHEN clause of MERGE writes. */
export interface Write {
  readonly command: WriteCommand;
  /** What the statement calls its target. */
  readonly alias: string;
  readonly columns: readonly WrittenColumn[];
}
