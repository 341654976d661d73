export type Projection = object;
