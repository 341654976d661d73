import { spawn } from "node:child_process";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { COMMAND } from "../cli/support.js";

/** Starts `sqlmap lsp` in a folder, and speaks the protocol to it. In a file's text, `¦` is the cursor. */
export async function openEditor(folder, command = COMMAND) {
  const server = spawn(process.execPath, [...command, "lsp", "--stdio"], {
    cwd: folder,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const connection = createMessageConnection(server.stdout, server.stdin);
  const uriOf = (name) => pathToFileURL(`${folder}/${name}`).href;
  const [versions, published, listeners, logs] = [new Map(), new Map(), new Set(), []];
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) => {
    published.set(uri, diagnostics);
    for (const listener of listeners) listener();
  });
  connection.onNotification("window/logMessage", ({ message }) => logs.push(message));
  const progress = [];
  connection.onUnhandledProgress(({ value }) => progress.push(value));
  connection.onRequest(() => null);
  connection.listen();
  const { capabilities } = await connection.sendRequest("initialize", {
    processId: null,
    rootUri: uriOf(""),
    capabilities: { window: { workDoneProgress: true } },
  });
  await connection.sendNotification("initialized", {});

  return {
    capabilities,
    uriOf,
    pid: server.pid,
    /** The faults that the server has caught in itself. */
    logs,
    progress,
    request: (method, params) => connection.sendRequest(`textDocument/${method}`, params),
    /** Puts unsaved text in a file, and gives the parameters of a request at the cursor. */
    type(name, marked) {
      const [uri, text] = [uriOf(name), marked.replace("¦", "")];
      const version = (versions.get(uri) ?? 0) + 1;
      versions.set(uri, version);
      published.delete(uri);
      if (version === 1)
        connection.sendNotification("textDocument/didOpen", {
          textDocument: { uri, languageId: "typescript", version, text },
        });
      else
        connection.sendNotification("textDocument/didChange", {
          textDocument: { uri, version },
          contentChanges: [{ text }],
        });
      const lines = marked.split("¦")[0].split(/\r?\n/);
      return { textDocument: { uri }, position: { line: lines.length - 1, character: lines.at(-1).length } };
    },
    discard(name) {
      versions.delete(uriOf(name));
      connection.sendNotification("textDocument/didClose", { textDocument: { uri: uriOf(name) } });
    },
    /** The file's diagnostics since it was last typed in, once they pass the test. */
    diagnostics: (name, isWanted = () => true) =>
      new Promise((resolve) => {
        const look = () => {
          const found = published.get(uriOf(name));
          if (found && isWanted(found)) resolve((listeners.delete(look), found));
        };
        listeners.add(look);
        look();
      }),
    /** Gives the exit code. */
    async close() {
      const exited = once(server, "exit");
      await connection.sendRequest("shutdown");
      await connection.sendNotification("exit");
      const [code] = await exited;
      connection.dispose();
      return code;
    },
  };
}
