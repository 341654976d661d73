import path from "node:path";
import { type SemanticTokens, SemanticTokensBuilder, type SemanticTokensLegend } from "vscode-languageserver";
import type { Span, SqlText } from "../../model/location.js";
import { sqlInTags } from "../../read/tag-sql.js";
import { loadParser, type Parser } from "../../sql/parser.js";
import type { FileContext } from "../context.js";
import { classify, TOKEN_TYPES, type TokenType } from "./classify.js";
import { scanTolerantly } from "./scan.js";

export const LEGEND: SemanticTokensLegend = { tokenTypes: [...TOKEN_TYPES], tokenModifiers: [] };

interface TypedSpan extends Span {
  readonly type: TokenType;
}

export async function semanticTokens({ file, document, statements }: FileContext): Promise<SemanticTokens> {
  const parser = await loadParser();
  // Only the tags' own text still has the links. It comes first, so it wins where both have a token.
  const inTags = file.endsWith(".sql") ? [] : sqlInTags(file, document.getText()).map(({ sql }) => sql);
  const spans = [...inTags, ...statements.map(({ sql }) => sql)]
    .flatMap((sql) => typedSpans(sql.text, parser).flatMap((span) => partsIn(file, sql, span)))
    .sort((a, b) => a.start - b.start);
  const builder = new SemanticTokensBuilder();
  let covered = 0;
  for (const { start, end, type } of spans) {
    if (start < covered) continue;
    const { line, character } = document.positionAt(start);
    builder.push(line, character, end - start, TOKEN_TYPES.indexOf(type), 0);
    covered = end;
  }
  return { data: builder.build().data };
}

function typedSpans(text: string, parser: Parser): TypedSpan[] {
  const { tokens, comments } = scanTolerantly(text, parser);
  return [
    ...classify(tokens).flatMap((type, index) => (type ? { ...tokens[index]!, type } : [])),
    ...comments.map((span): TypedSpan => ({ ...span, type: "comment" })),
  ];
}

/** Where a span of the SQL stands in the file, cut at pieces and at line ends, which no token may cross. */
function partsIn(file: string, { text, pieces }: SqlText, span: TypedSpan): TypedSpan[] {
  return pieces.flatMap((piece, index) => {
    const from = Math.max(span.start, piece.offset);
    const to = Math.min(span.end, pieces[index + 1]?.offset ?? text.length);
    if (from >= to || path.resolve(piece.file) !== file) return [];
    return [...text.slice(from, to).matchAll(/.+/g)].map(({ 0: line, index: at }) => {
      const start = piece.start + from - piece.offset + at;
      return { start, end: start + line.length, type: span.type };
    });
  });
}
