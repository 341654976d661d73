import type { Location } from "vscode-languageserver";
import type { FileContext } from "../context.js";

export async function definition(_context: FileContext, _at: number): Promise<Location[] | undefined> {
  return undefined;
}
