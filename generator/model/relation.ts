/** What a `@OneToMany` or `@OneToOne` says. */
export interface Relation {
  readonly kind: "many" | "one";
  readonly namespace?: string;
  /** What the labels of its columns start with. It may be empty. */
  readonly prefix?: string;
  /** It holds a tree's children: the elements whose properties of these names have this object's key. */
  readonly parentKey?: readonly string[];
}
