// Spells users' text as code. Nothing else in the templates puts such text between quotes.

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

export function isIdentifier(text: string): boolean {
  return IDENTIFIER.test(text);
}

export function literal(value: unknown): string {
  return JSON.stringify(value).replace(/[\u2028\u2029]/g, escapeCharacter);
}

/** Keeps SQL readable: its lines and quotes stay as they are. */
export function sqlLiteral(sql: string): string {
  return `\`${sql.replace(/\\|`|\$(?=\{)/g, "\\$&").replace(/(?![\n\t])[\p{Cc}\p{Cs}]/gu, escapeCharacter)}\``;
}

function escapeCharacter(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** A key in a type or a pattern. */
export function typeKey(name: string): string {
  return isIdentifier(name) && name !== "new" ? name : literal(name);
}

/** One entry of an object literal. A plain `__proto__:` would set the prototype. */
export function entry(name: string, value: string): string {
  if (name === "__proto__") return `["__proto__"]: ${value}`;
  return name === value && isPlainName(name) ? name : `${typeKey(name)}: ${value}`;
}

/** An object literal of the entries that have a value; empty text if none has, so that `call` leaves it out. */
export function object(entries: Readonly<Record<string, string | undefined | false>>): string {
  const present = Object.entries(entries).flatMap(([name, value]) => (value ? [entry(name, value)] : []));
  return present.length > 0 ? `{ ${present.join(", ")} }` : "";
}

/** Brackets also reach members that are private or protected. */
export function member(owner: string, name: string, { hidden = false, optional = false } = {}): string {
  if (isIdentifier(name) && !hidden) return `${owner}${optional ? "?." : "."}${name}`;
  return `${owner}${optional ? "?." : ""}[${literal(name)}]`;
}

export function call(callee: string, ...args: readonly (string | undefined | false)[]): string {
  return `${callee}(${args.filter((arg) => arg).join(", ")})`;
}

/** An arrow function; with no statements before its result, in the short form. */
export function arrow(
  parameters: readonly string[],
  statements: readonly string[],
  result: string,
  type?: string,
): string {
  const head = `(${parameters.join(", ")})${type ? `: ${type}` : ""} =>`;
  if (statements.length > 0) return `${head} {\n${statements.join("\n")}\nreturn ${result};\n}`;
  return result.startsWith("{") ? `${head} (${result})` : `${head} ${result}`;
}

/** Returns by a value that is known to be one of the cases', so the last case needs no test. */
export function switchOn(
  value: string,
  cases: readonly { readonly values: readonly unknown[]; readonly result: string }[],
): string {
  const clauses = cases.map(({ values, result }, index) => {
    const labels = index === cases.length - 1 ? ["default:"] : values.map((one) => `case ${literal(one)}:`);
    return `${labels.join("\n")}\nreturn ${result};`;
  });
  return `switch (${value}) {\n${clauses.join("\n")}\n}`;
}

const KEYWORDS = new Set(
  `await break case catch class const continue debugger default delete do else enum export extends false finally for
  function if implements import in instanceof interface let new null package private protected public return static
  super switch this throw true try typeof var void while with yield arguments eval undefined __proto__
  any unknown never number bigint boolean string symbol object`.split(/\s+/),
);

/** Whether a variable or a type may have this name. */
export function isPlainName(name: string): boolean {
  return isIdentifier(name) && !KEYWORDS.has(name);
}
