import type { Relation, Trigger, WriteCommand } from "../catalog.js";
import { nameOf } from "../identifiers.js";
import type { Parser, Token } from "../parser.js";

/** A trigger or a rule as the server's catalog has it. */
export interface TriggerSource {
  readonly onInsert: boolean;
  readonly onUpdate: boolean;
  readonly isInstead: boolean;
  readonly updateOf: readonly string[];
  readonly language: string;
  /** For a function in C, its symbol. */
  readonly body: string;
  /** In hex, each with a NUL at its end. */
  readonly arguments: string;
}

/** Whether a trigger may assign the column, in a command whose SET lists `assigned`. */
export function mayFill(
  relation: Relation,
  column: string,
  command: WriteCommand,
  assigned: readonly string[],
): boolean {
  // UPDATE OF a generated column fires for the columns that it is computed from.
  const isTouched = (name: string): boolean =>
    assigned.includes(name) || relation.columns.some((other) => other.name === name && other.generated);
  const fires = ({ commands, updateOf }: Trigger): boolean => {
    // An update that moves a row to another partition inserts it there.
    if (commands.includes("insert") && (command === "insert" || relation.kind === "partitioned")) return true;
    return commands.includes(command) && (updateOf.length === 0 || updateOf.some(isTouched));
  };
  return relation.triggers.filter(fires).some(({ fills }) => fills === "any" || fills.includes(column));
}

export function readTrigger(parser: Parser, source: TriggerSource): Trigger {
  const commands = (["insert", "update"] as const).filter(
    (name) => source[name === "insert" ? "onInsert" : "onUpdate"],
  );
  return { commands, updateOf: source.updateOf, fills: filledBy(parser, source) };
}

function filledBy(parser: Parser, source: TriggerSource): Trigger["fills"] {
  const { isInstead, language, body } = source;
  if (language === "internal" && body.startsWith("tsvector_update_trigger"))
    return Buffer.from(source.arguments, "hex").toString().split("\0", 1);
  if (language === "internal" && body === "suppress_redundant_updates_trigger") return [];
  const tokens = language === "plpgsql" && !isInstead ? parser.scan(body) : undefined;
  return tokens ? assignedIn(tokens) : "any";
}

const BEFORE_STATEMENT = new Set([";", "begin", "then", "else", "loop"]);
const BEFORE_TARGETS = new Set(["into", "strict", "for", "foreach", "diagnostics"]);
const RETURNS_OWN_ROW = /^(new|old|null|coalesce \( (new , old|old , new) \))$/;

/** The fields of NEW that a PL/pgSQL body assigns. */
function assignedIn(tokens: readonly Token[]): Trigger["fills"] {
  const words = tokens.map(nameOf);
  const fields = new Set<string>();
  for (const [index, word] of words.entries()) {
    if (word === "return" && !RETURNS_OWN_ROW.test(words.slice(index + 1, words.indexOf(";", index)).join(" ")))
      return "any";
    if (word !== "new" || !isTarget(words, index)) continue;
    if (words[index + 1] !== ".") return "any";
    fields.add(words[index + 2]!);
  }
  return [...fields];
}

/** `for` also finds `alias for new`, and a procedure can assign its arguments. */
function isTarget(words: readonly string[], index: number): boolean {
  if (BEFORE_STATEMENT.has(words[index - 1]!)) {
    const next = words[index + (words[index + 1] === "." ? 3 : 1)]!;
    return [":=", "=", "[", "."].includes(next);
  }
  if (words.slice(words.lastIndexOf(";", index) + 1, index).includes("call")) return true;
  let first = index;
  while (words[first - 1] === ",") first -= words[first - 3] === "." ? 4 : 2;
  return BEFORE_TARGETS.has(words[first - 1]!);
}
