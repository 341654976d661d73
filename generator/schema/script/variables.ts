import { quote } from "../../sql/identifiers.js";

/** The values of placeholders, and psql's variables as far as `\set` gives them. */
export type Variables = Map<string, string>;

export function setVariable(variables: Variables, argument: string): void {
  const [name, ...values] = wordsOf(argument, variables);
  if (name !== undefined) variables.set(name, values.join(""));
}

/** The words of a command's argument, without their quotes. */
export function wordsOf(argument: string, variables: Variables): string[] {
  return (argument.match(/'(?:[^']|'')*'|[^\s']+/g) ?? []).map((word) =>
    word.startsWith("'")
      ? word.slice(1, -1).replaceAll("''", "'")
      : word.replace(/:\w+/g, (use) => valueOf(use, variables)),
  );
}

/** `use` is `:name`, `:'name'` or `:"name"`. It stays as it is if there is no such variable. */
export function valueOf(use: string, variables: Variables): string {
  const value = variables.get(use.replace(/\W/g, ""));
  if (value === undefined) return use;
  if (use[1] === "'") return `'${value.replaceAll("'", "''")}'`;
  return use[1] === '"' ? quote(value) : value;
}
