import { realpathSync } from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Location as ProtocolLocation, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { readSource } from "../files/unsaved.js";
import type { Location, Span } from "../model/location.js";

/** Nothing for a document that is no file, such as an untitled one. */
export function fileOf(uri: string): string | undefined {
  if (!uri.startsWith("file:")) return undefined;
  const file = path.resolve(fileURLToPath(uri));
  // Editors open a project through links, and the compiler follows them.
  return path.join(realFolder(path.dirname(file)), path.basename(file));
}

function realFolder(folder: string): string {
  try {
    return realpathSync.native(folder);
  } catch {
    return folder;
  }
}

/** A file's text as sqlmap reads it, so that its offsets are those of a `Location`. */
export function documentOf(file: string): TextDocument {
  return TextDocument.create(pathToFileURL(file).href, "", 0, readSource(file));
}

export function rangeOf(document: TextDocument, { start, end }: Span): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

export function protocolLocation(location: Location): ProtocolLocation {
  const document = documentOf(location.file);
  return { uri: document.uri, range: rangeOf(document, location) };
}
