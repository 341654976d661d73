// The directive is a doc comment so that it reaches the declaration file.
// eslint-disable-next-line @typescript-eslint/ban-ts-comment
/** @ts-ignore A project that lacks the types of pg has nothing to augment. */
declare module "pg" {
  interface DatabaseError {
    /** The statement that failed, such as `MovieDao.find`, if sqlmap sent it. */
    statement?: string;
    /** In a batch or a COPY, the index of the item at fault. */
    item?: number;
  }
}

/** A constraint that a write broke. What the server does not name is undefined. */
export interface Violation {
  readonly kind: "unique" | "foreignKey" | "notNull" | "check" | "exclusion";
  /** The constraint's name, or that of a unique index. */
  readonly constraint: string | undefined;
  /** For a foreign key, the table that has it. */
  readonly table: string | undefined;
  /** The server names a column only for `notNull`. */
  readonly column: string | undefined;
}

const KINDS: Readonly<Record<string, Violation["kind"]>> = {
  // Since PostgreSQL 18, ON DELETE RESTRICT has a code of its own.
  "23001": "foreignKey",
  "23502": "notNull",
  "23503": "foreignKey",
  "23505": "unique",
  "23514": "check",
  "23P01": "exclusion",
};

/**
 * The constraint behind an error or its `cause`, or undefined for any other error.
 *
 * @example
 * if (violationOf(error)?.constraint === "member_email_key") throw new Error("That address is taken.");
 */
export function violationOf(error: unknown): Violation | undefined {
  const chain = new Set([error]);
  for (const link of chain) {
    const { code, constraint, table, column, cause } = Object(link) as Omit<Violation, "kind"> & {
      code?: unknown;
      cause?: unknown;
    };
    if (typeof code === "string" && Object.hasOwn(KINDS, code))
      return { kind: KINDS[code]!, constraint, table, column };
    chain.add(cause);
  }
  return undefined;
}
