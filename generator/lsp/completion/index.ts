import type { CompletionList } from "vscode-languageserver";
import type { FileContext } from "../context.js";

export async function complete(_context: FileContext, _at: number): Promise<CompletionList | undefined> {
  return undefined;
}
