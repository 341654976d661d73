export type LabelFacts = object;
