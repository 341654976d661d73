export interface LabelFacts {
  /** The result columns that the statement itself needs: to sort, group or tell rows apart, or for their effects. */
  readonly needed: readonly number[];
  /** The statement is no SELECT, so its columns come from RETURNING. */
  readonly isReturning: boolean;
}
