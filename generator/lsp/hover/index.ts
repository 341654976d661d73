import type { Hover } from "vscode-languageserver";
import type { FileContext } from "../context.js";

export async function hover(_context: FileContext, _at: number): Promise<Hover | undefined> {
  return undefined;
}
