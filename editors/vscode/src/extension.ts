import path from "node:path";
import { commands, type ExtensionContext, type TextDocument, workspace } from "vscode";
import { LanguageClient, type Middleware, TransportKind } from "vscode-languageclient/node";
import { installedCommand } from "./installed.js";

const LANGUAGES = ["typescript", "typescriptreact", "sql"];

/** By workspace folder. Its one server finds the project of each file by itself. */
const clients = new Map<string, LanguageClient>();

/** VS Code shows the semantic tokens of one provider for a file, so ours would displace TypeScript's. */
const middleware: Middleware = {
  provideDocumentSemanticTokens: (document, token, next) =>
    document.languageId === "sql" ? next(document, token) : null,
};

export function activate({ subscriptions }: ExtensionContext): void {
  subscriptions.push(
    workspace.onDidOpenTextDocument(serve),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeWorkspaceFolders(restart),
    commands.registerCommand("sqlmap.restart", restart),
  );
  workspace.textDocuments.forEach(serve);
}

export async function deactivate(): Promise<void> {
  const stopping = [...clients.values()].map((client) => client.dispose());
  clients.clear();
  // A client that never started refuses to stop.
  await Promise.allSettled(stopping);
}

async function restart(): Promise<void> {
  await deactivate();
  workspace.textDocuments.forEach(serve);
}

function serve({ uri, languageId }: TextDocument): void {
  if (!workspace.isTrusted || uri.scheme !== "file" || !LANGUAGES.includes(languageId)) return;
  // Of nested workspace folders the outermost, so that no file has two servers.
  const [folder] = (workspace.workspaceFolders ?? [])
    .filter((one) => uri.fsPath.startsWith(path.join(one.uri.fsPath, path.sep)))
    .sort((a, b) => a.uri.fsPath.length - b.uri.fsPath.length);
  if (!folder || clients.has(folder.uri.fsPath)) return;
  const cwd = folder.uri.fsPath;
  const module = installedCommand(cwd) ?? installedCommand(path.dirname(uri.fsPath));
  if (!module) return;
  const pattern = { baseUri: folder.uri.toString(), pattern: "**/*" };
  const client = new LanguageClient(
    "sqlmap",
    { module, args: ["lsp"], transport: TransportKind.stdio, options: { cwd } },
    {
      workspaceFolder: folder,
      middleware,
      documentSelector: LANGUAGES.map((language) => ({ scheme: "file", language, pattern })),
    },
  );
  clients.set(cwd, client);
  // The client itself tells the user why a start failed.
  client.start().catch(() => {});
}
