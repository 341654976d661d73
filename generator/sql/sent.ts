import { byteOffsets } from "./offsets.js";
import type { Parser } from "./parser.js";
import type { Statement } from "./statement.js";
import { indexAt } from "./tokens.js";

/** Parses SQL that has `$n` for its parameters and that the server has accepted. */
export function parseSent(parser: Parser, text: string): Statement {
  const tokens = parser.scan(text)!;
  const offsetOf = byteOffsets(text);
  const [{ stmt }] = parser.parse(text) as [{ stmt: Statement["tree"] }];
  return {
    text,
    tokens,
    parameters: [],
    tree: stmt,
    tokenIndex: (location = 0) => indexAt(tokens, offsetOf(location)),
  };
}
