export interface LabelFacts {
  /** The result columns that the statement itself needs: to sort, group or tell rows apart, or for their effects. */
  readonly needed: readonly number[];
}
