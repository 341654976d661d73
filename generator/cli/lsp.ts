import { Console } from "node:console";
import { serve } from "../lsp/server.js";

/** Never resolves: the server ends the process. */
export function lspCommand(config: string | undefined, version: string): Promise<never> {
  // Standard output carries the protocol, and a config file may log.
  globalThis.console = new Console(process.stderr);
  serve(config, version);
  return new Promise(() => {});
}
