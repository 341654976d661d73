/** One interface of the file that the `tables` key names. */
export interface TableType {
  readonly name: string;
  /** The paragraphs of its doc comment, as plain text. */
  readonly remarks: readonly string[];
  readonly properties: readonly TableProperty[];
}

export interface TableProperty {
  readonly name: string;
  /** As TypeScript. */
  readonly type: string;
  /** The names that `type` needs from "sqlmap". */
  readonly imports: readonly string[];
  readonly isOptional: boolean;
  readonly remarks: readonly string[];
  /** Annotations, as they stand in a doc comment. */
  readonly tags: readonly string[];
}
