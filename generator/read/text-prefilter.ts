/** Cheap tests on a file's text that save parsing it. They have false positives, and no false negatives. */

/** An annotation, or a declaration that may inherit statements. */
const MAY_DECLARE = /(?<![\w"'])@[\p{L}_$(]|\bextends\b|\btype\s+[\p{ID_Continue}$]+\s*=/u;
/** A decorator may have any name, but its import leads to a file that has the real one, or to the package's name. */
const MAY_HOLD_STATEMENTS = /Sql(Query|Update|Batch|Copy)|["']sqlmap["']/;

export function mayDeclare(text: string): boolean {
  return MAY_DECLARE.test(text);
}

const verdicts = new WeakMap<object, boolean>();

export function mayHoldStatements(file: { readonly text: string }): boolean {
  if (!verdicts.has(file)) verdicts.set(file, MAY_HOLD_STATEMENTS.test(file.text));
  return verdicts.get(file)!;
}
