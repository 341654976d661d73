import { TextDocument } from "vscode-languageserver-textdocument";
import {
  createConnection,
  type TextDocumentPositionParams,
  TextDocuments,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { reasonOf } from "../model/problem.js";
import { hostAt } from "../read/cursor-host.js";
import { complete } from "./completion/index.js";
import { cursorAt, type FileContext } from "./context.js";
import { definition } from "./definition/index.js";
import { quickFixes } from "./diagnostics.js";
import { documentOf } from "./document.js";
import { hover } from "./hover/index.js";
import { LEGEND, semanticTokens } from "./tokens/index.js";
import { Workspace } from "./workspace.js";

/** Serves an editor on standard input and output. The protocol's `exit`, or the end of the input, ends the process. */
export function serve(config: string | undefined, version: string): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace(connection, config);

  /** Half-typed input may trip a feature, which must cost no more than that one answer. */
  function guarded<Params, Result>(
    handle: (params: Params) => Result,
  ): (params: Params) => Promise<Awaited<Result> | null> {
    return async (params): Promise<Awaited<Result> | null> => {
      try {
        return (await handle(params)) ?? null;
      } catch (thrown) {
        connection.console.log(thrown instanceof Error ? String(thrown.stack) : reasonOf(thrown));
        return null;
      }
    };
  }

  connection.onInitialize(() => ({
    serverInfo: { name: "sqlmap", version },
    capabilities: {
      textDocumentSync: TextDocumentSyncKind.Incremental,
      codeActionProvider: { codeActionKinds: ["quickfix"] },
      completionProvider: { triggerCharacters: [".", ":", "@", '"', "'", "$", "{"] },
      hoverProvider: true,
      definitionProvider: true,
      semanticTokensProvider: { legend: LEGEND, full: true },
    },
  }));
  connection.onShutdown(() => workspace.shutDown());
  documents.onDidChangeContent(guarded(({ document }) => workspace.change(document)));
  documents.onDidClose(guarded(({ document }) => workspace.close(document.uri)));

  connection.onCodeAction(
    guarded(async ({ textDocument: { uri }, range }) => {
      await workspace.find(uri)?.session.settled();
      return quickFixes(workspace.diagnostics().get(uri) ?? [], range, (file) => workspace.uriOf(file));
    }),
  );

  const contextOf = async (uri: string): Promise<FileContext | undefined> => {
    const found = workspace.find(uri);
    return found?.session.context(found.file);
  };

  /** An editor waits for all of its servers, so plain TypeScript must not wait for a run. */
  function isInCode({ textDocument, position }: TextDocumentPositionParams): boolean {
    const file = workspace.find(textDocument.uri)?.file;
    if (file === undefined || file.endsWith(".sql")) return false;
    const document = documentOf(file);
    const { markStart, delimiter } = hostAt(file, document.getText(), document.offsetAt(position));
    return markStart === undefined && delimiter === undefined;
  }

  connection.onCompletion(
    guarded(async ({ textDocument, position }) => {
      const { uri } = textDocument;
      const found = workspace.find(uri);
      // Only SQL that is in a constant, or links to one, has to wait for the compiler.
      const now = found?.session.contextNow(found.file);
      const cursor = now && cursorAt(now, now.document.offsetAt(position));
      const isEnough = cursor?.known && !cursor.sql.text.includes("{@link");
      if (!isEnough && isInCode({ textDocument, position })) return undefined;
      const context = isEnough ? now : await contextOf(uri);
      return context && complete(context, context.document.offsetAt(position));
    }),
  );
  connection.onHover(
    guarded(async ({ textDocument, position }) => {
      const context = isInCode({ textDocument, position }) ? undefined : await contextOf(textDocument.uri);
      return context && hover(context, context.document.offsetAt(position));
    }),
  );
  connection.onDefinition(
    guarded(async ({ textDocument, position }) => {
      const context = isInCode({ textDocument, position }) ? undefined : await contextOf(textDocument.uri);
      return context && definition(context, context.document.offsetAt(position));
    }),
  );
  connection.languages.semanticTokens.on(
    guarded(async ({ textDocument }) => {
      const context = await contextOf(textDocument.uri);
      return context && semanticTokens(context);
    }),
  );

  documents.listen(connection);
  connection.listen();
}
