/** What a `@OneToMany` or `@OneToOne` says. */
export interface Relation {
  readonly kind: "many" | "one";
  readonly namespace?: string;
}
