import type { SemanticTokens, SemanticTokensLegend } from "vscode-languageserver";
import type { FileContext } from "../context.js";

export const LEGEND: SemanticTokensLegend = { tokenTypes: [], tokenModifiers: [] };

export async function semanticTokens(_context: FileContext): Promise<SemanticTokens | undefined> {
  return undefined;
}
