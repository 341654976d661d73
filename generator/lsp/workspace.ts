import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Connection, Diagnostic } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { setUnsaved } from "../files/unsaved.js";
import type { GenerateDiagnostic } from "../report/result.js";
import { toProtocol } from "./diagnostics.js";
import { fileOf } from "./document.js";
import { startProgress } from "./progress.js";
import type { Session } from "./session.js";
import { Sessions } from "./sessions.js";

const SERVED = /\.([cm]?ts|tsx|sql)$/;

interface OpenFile {
  /** As the editor spells it. */
  readonly uri: string;
  session: Session | undefined;
}

/** The editor's open files, their projects, and the diagnostics that it has been sent. */
export class Workspace {
  readonly #connection: Connection;
  readonly #sessions: Sessions;
  readonly #open = new Map<string, OpenFile>();
  /** By URI, as JSON. */
  #published = new Map<string, string>();

  constructor(connection: Connection, config: string | undefined) {
    this.#connection = connection;
    this.#sessions = new Sessions(config, {
      onReport: () => this.#publish(),
      showProgress: () => startProgress(connection),
    });
  }

  change(document: TextDocument): void {
    const file = fileOf(document.uri);
    if (file === undefined || !SERVED.test(file)) return;
    // An editor that sends a byte-order mark counts it as a column.
    setUnsaved(file, document.getText().replace(/^\uFEFF/, " "));
    const session = this.#open.get(file)?.session ?? this.#sessions.open(file, document.getText());
    this.#open.set(file, { uri: document.uri, session });
    // An editor moves or drops the marks of text that has changed, so this file's are sent again even if they are the same.
    this.#published.set(document.uri, "");
    this.#sessions.noticeEdit(file);
  }

  close(uri: string): void {
    const file = fileOf(uri);
    if (file === undefined || !this.#open.delete(file)) return;
    setUnsaved(file, undefined);
    this.#sessions.noticeEdit(file);
  }

  /** An open file, with its project. */
  find(uri: string): { file: string; session: Session } | undefined {
    const file = fileOf(uri);
    const session = file === undefined ? undefined : this.#open.get(file)?.session;
    return session && { file: file!, session };
  }

  uriOf(file: string): string {
    return this.#open.get(path.resolve(file))?.uri ?? pathToFileURL(file).href;
  }

  /** By URI. One that is about a whole project shows in each of its open files. */
  diagnostics(): Map<string, GenerateDiagnostic[]> {
    const byUri = new Map<string, GenerateDiagnostic[]>();
    const seen = new Set<string>();
    for (const session of this.#sessions.all) {
      const own = [...this.#open.values()].filter((open) => open.session === session).map(({ uri }) => uri);
      for (const found of session.report?.diagnostics ?? []) {
        for (const uri of found.file === null ? own : [this.uriOf(found.file)]) {
          // Projects that share a type each find its mistakes.
          const identity = [uri, found.line, found.column, found.message].join();
          if (!seen.has(identity)) byUri.set(uri, [...(byUri.get(uri) ?? []), found]);
          seen.add(identity);
        }
      }
    }
    return byUri;
  }

  shutDown(): Promise<void> {
    return this.#sessions.close();
  }

  #publish(): void {
    const current = this.diagnostics();
    const published = new Map<string, string>();
    for (const uri of new Set([...this.#published.keys(), ...current.keys()])) {
      const diagnostics: Diagnostic[] = (current.get(uri) ?? []).map(toProtocol);
      const json = JSON.stringify(diagnostics);
      if (json !== this.#published.get(uri)) void this.#connection.sendDiagnostics({ uri, diagnostics });
      if (diagnostics.length > 0) published.set(uri, json);
    }
    this.#published = published;
  }
}
