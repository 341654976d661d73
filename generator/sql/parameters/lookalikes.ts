import type { Lookalike } from "../../model/parameter-lookalikes.js";
import type { Statement } from "../statement.js";
import { isWord, lastOfPath, spanOf } from "../tokens.js";
import { each, nodesIn, strings } from "../tree.js";
import type { WalkedStatement } from "../walk/statement.js";
import { quotedParameters } from "./quoted.js";

const REPLACING_FUNCTIONS = new Set(["replace", "regexp_replace"]);

export function findLookalikes({ statement }: WalkedStatement): Lookalike[] {
  return [...absoluteValues(statement), ...inStrings(statement)];
}

function absoluteValues({ text, tokens, tree, tokenIndex }: Statement): Lookalike[] {
  if (!text.includes("@")) return [];
  return each("A_Expr", nodesIn(tree)).flatMap(({ name, lexpr, location }): Lookalike[] => {
    const index = tokenIndex(location);
    const word = tokens[index + 1];
    if (lexpr || strings(name).join() !== "@" || !isWord(word) || word.start !== tokens[index]!.end) return [];
    const span = spanOf(tokens, index, lastOfPath(tokens, index + 1));
    return [{ kind: "operator", path: text.slice(word.start, span.end).split("."), span }];
  });
}

function inStrings({ tokens, tree, tokenIndex }: Statement): Lookalike[] {
  const takesParameters = ["SelectStmt", "InsertStmt", "UpdateStmt", "DeleteStmt", "MergeStmt", "CallStmt"].some(
    (kind) => kind in tree,
  );
  const isReplaced = (index: number): boolean =>
    each("FuncCall", nodesIn(tree))
      .filter(({ funcname }) => REPLACING_FUNCTIONS.has(strings(funcname).at(-1)!))
      .some(({ args }) => each("A_Const", args).some(({ location }) => tokenIndex(location) === index));
  return tokens.flatMap((token, index) =>
    quotedParameters(token).map(({ path, span, unquoted }): Lookalike => {
      const before = token.text.slice(0, span.start - token.start);
      const isSuffix = before === "'" && tokens[index - 1]?.text === "||";
      const mayBeText = before.endsWith("/") || isSuffix || isReplaced(index);
      return { kind: "quoted", path, span, literal: token.text, mayBeText, ...(takesParameters && { unquoted }) };
    }),
  );
}
