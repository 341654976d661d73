export type JsonFacts = object;
