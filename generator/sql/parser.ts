import type { RawStmt, ScanToken } from "libpg-query";
import type { Span } from "../model/location.js";
import { byteOffsets, codePointOffset } from "./offsets.js";

export interface Token extends Span {
  readonly text: string;
  /** A `name` can stand unquoted as a table or column; a `reserved` word only after a dot or AS. */
  readonly kind: "name" | "reserved" | "constant" | "positional" | "parameter" | "symbol";
  /** In lower case, reserved or not. */
  readonly keyword?: string;
}

export interface SyntaxFault {
  readonly message: string;
  readonly offset: number;
}

/** PostgreSQL's own scanner and parser. */
export interface Parser {
  /** Without comments. Nothing if the text cannot be split, as when a quote is left open. */
  scan(text: string): Token[] | undefined;
  parse(text: string): RawStmt[] | SyntaxFault;
}

type Library = typeof import("libpg-query");

const LAST_NAME_KEYWORD_KIND = 2;

let imported: Promise<Library> | undefined;

/** The import compiles WebAssembly, so it waits for the first caller. */
export async function loadParser(): Promise<Parser> {
  const library = await (imported ??= import("libpg-query"));
  // Each time, since the library replaces an instance that has crashed.
  await library.loadModule();
  return { scan: (text) => scan(library, text), parse: (text) => parse(library, text) };
}

function scan(library: Library, text: string): Token[] | undefined {
  // The library answers in JSON and does not escape control characters.
  const printable = text.replace(/[^\t\n\r -\uffff]/g, " ");
  let tokens: ScanToken[];
  try {
    tokens = library.scanSync(`${printable} `).tokens;
  } catch {
    return undefined;
  }
  const offsetOf = byteOffsets(text);
  return tokens
    .filter((token) => !token.tokenName.endsWith("_COMMENT"))
    .map((token) => {
      const [start, end] = [offsetOf(token.start), offsetOf(token.end)];
      const plain = { start, end, text: text.slice(start, end), kind: kindOf(token) };
      return token.keywordKind ? { ...plain, keyword: plain.text.toLowerCase() } : plain;
    });
}

function kindOf(token: ScanToken): Token["kind"] {
  if (token.keywordKind) return token.keywordKind > LAST_NAME_KEYWORD_KIND ? "reserved" : "name";
  if (token.tokenName === "IDENT" || /^u&"/i.test(token.text)) return "name";
  if (token.tokenName === "PARAM") return "positional";
  return token.tokenName.endsWith("CONST") || token.text.endsWith("'") ? "constant" : "symbol";
}

function parse(library: Library, text: string): RawStmt[] | SyntaxFault {
  if (text.includes("\0")) return { message: "a NUL character cannot stand in SQL", offset: text.indexOf("\0") };
  try {
    return library.parseSync(text || " ").stmts ?? [];
  } catch (error) {
    if (!library.hasSqlDetails(error)) return { message: "the statement is too large or too deeply nested", offset: 0 };
    return { message: error.message, offset: codePointOffset(text, error.sqlDetails?.cursorPosition ?? 0) };
  }
}
