import type { Parser, Token } from "./parser.js";

const LOWER_CASE_WORD = /^[\p{Ll}\p{Lo}_][\p{Ll}\p{Lo}\d_$]*$/u;
const reserved = new Map<string, boolean>();

export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** `a.b.c`, with quotes only where SQL needs them. */
export function spellPath(parser: Parser, names: readonly string[]): string {
  // Any keyword can follow a dot.
  const isPlain = (name: string, index: number): boolean =>
    LOWER_CASE_WORD.test(name) && (index > 0 || !isReserved(parser, name));
  return names.map((name, index) => (isPlain(name, index) ? name : quote(name))).join(".");
}

function isReserved(parser: Parser, word: string): boolean {
  if (!reserved.has(word)) reserved.set(word, parser.scan(word)?.[0]?.kind !== "name");
  return reserved.get(word)!;
}

/** The name that an identifier stands for. PostgreSQL folds only ASCII letters. */
export function nameOf({ text }: Token): string {
  if (text.startsWith('"')) return text.slice(1, -1).replaceAll('""', '"');
  return text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}
