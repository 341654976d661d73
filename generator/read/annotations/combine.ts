import { STATEMENTS, type AnnotationName, type Annotations } from "./vocabulary.js";

/** No declaration may have two of one group. */
const EXCLUSIVE: readonly (readonly AnnotationName[])[] = [
  STATEMENTS,
  ["UseRowReducer", "UseRowMapper", "ValueColumn", "SqlCopy"],
  ["KeyColumn", "SqlCopy"],
  ["NotNull", "SqlCopy"],
  ["Ignore", "OneToMany", "OneToOne", "StoredAsJson"],
  ["Ignore", "PrimaryKey", "OneToMany"],
  ["Ignore", "ColumnName"],
  ["Ignore", "UseCodec", "OneToOne"],
  ["Entity", "UseCodec"],
];

export function namesIn(annotations: Annotations): AnnotationName[] {
  return Object.keys(annotations) as AnnotationName[];
}

/** An annotation that is already there and excludes this one. */
export function rivalOf(name: AnnotationName, present: Annotations): AnnotationName | undefined {
  return namesIn(present).find(
    (other) => other !== name && EXCLUSIVE.some((group) => group.includes(name) && group.includes(other)),
  );
}

/** Adds those of a base's annotations that the declaration neither sets nor excludes. */
export function inherit(own: Annotations, base: Annotations): Annotations {
  const kept = namesIn(base).filter((name) => !rivalOf(name, own));
  return kept.length === 0 ? own : { ...Object.fromEntries(kept.map((name) => [name, base[name]])), ...own };
}
