/**
 * A value that does not fit. Conversions throw it without knowing where they are; the row or the binder that called
 * them turns it into an error that names the column or the parameter. The message never holds the value.
 */
export class ValueError extends Error {
  /** The path to the faulty part of an array or a JSON value: `[2].name`. */
  path = "";
  /** What the user can do about it, if anything. */
  readonly remedy: string | undefined;

  /** `problem` completes "column x …" and "parameter x …". */
  constructor(problem: string, remedy?: string, options?: ErrorOptions) {
    super(problem, options);
    this.remedy = remedy;
  }

  describe(subject: string): string {
    return `${subject}${this.path && ` at $${this.path}`} ${this.message}.${this.remedy ? ` ${this.remedy}` : ""}`;
  }
}

/** Prepends an index or a key to a ValueError's path, as the error propagates out of a nested value. */
export function within(step: string | number, error: unknown): unknown {
  if (error instanceof ValueError) error.path = (typeof step === "number" ? `[${step}]` : `.${step}`) + error.path;
  return error;
}

export function unexpectedNull(): ValueError {
  return new ValueError("is NULL, which its type does not allow", 'Add "| null" to the type.');
}
