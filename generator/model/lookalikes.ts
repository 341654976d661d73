export type Lookalike = object;
