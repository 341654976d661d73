import { readFileSync } from "node:fs";
import { Project, ts } from "ts-morph";
import { readSource } from "../../files/unsaved.js";
import { DiagnosticError, type Diagnostic } from "../../model/diagnostic.js";
import { attempt } from "../problems/problem.js";
import { isGenerated, isLibFile, LIB_FOLDER } from "./paths.js";

/** Without @types/node, `Buffer | null` would collapse into the error type. With it, the two declarations merge. */
export const BUFFER_FILE = `${LIB_FOLDER}/sqlmap-buffer.d.ts`;
const BUFFER_TEXT =
  "interface Buffer<TArrayBuffer extends ArrayBufferLike = ArrayBufferLike> extends Uint8Array<TArrayBuffer> {}";

let libraries: ts.ModuleResolutionHost | undefined;
const parsedLibraries = new Map<string, ts.SourceFile>();

function readLibrary(file: string): string | undefined {
  if (file === BUFFER_FILE) return BUFFER_TEXT;
  libraries ??= new Project({ useInMemoryFileSystem: true }).getModuleResolutionHost();
  return libraries.fileExists(file) ? libraries.readFile(file) : undefined;
}

/** Nothing for a file that cannot be opened. One that cannot be decoded still throws its diagnostic. */
export function tryReadText(file: string): string | undefined {
  try {
    return readSource(file);
  } catch (thrown) {
    if (thrown instanceof DiagnosticError) throw thrown;
    return undefined;
  }
}

/** Files as the compiler sees them: decoded, parsed once, and without sqlmap's own output. */
export class Sources {
  readonly #texts = new Map<string, string | undefined>();
  readonly #encodingFaults = new Map<string, Diagnostic[]>();
  readonly #parsed = new Map<string, ts.SourceFile>();
  readonly #overlay: ReadonlyMap<string, string>;

  /** `overlay` has the texts of files that this run will write, by `compilerPath`. They stand for whatever is on disk. */
  constructor(overlay: ReadonlyMap<string, string> = new Map()) {
    this.#overlay = overlay;
  }

  isOverlaid(file: string): boolean {
    return this.#overlay.has(file);
  }

  exists(file: string): boolean {
    return this.isOverlaid(file) || (!isGenerated(file) && ts.sys.fileExists(file));
  }

  folderExists(folder: string): boolean {
    const prefix = folder.replace(/\/?$/, "/");
    return ts.sys.directoryExists(folder) || [...this.#overlay.keys()].some((file) => file.startsWith(prefix));
  }

  text(file: string): string | undefined {
    if (isLibFile(file)) return readLibrary(file);
    if (this.isOverlaid(file)) return this.#overlay.get(file);
    if (isGenerated(file)) return undefined;
    if (!this.#texts.has(file)) this.#texts.set(file, this.#read(file));
    return this.#texts.get(file);
  }

  parse(file: string, options: ts.CreateSourceFileOptions): ts.SourceFile | undefined {
    const cache = isLibFile(file) ? parsedLibraries : this.#parsed;
    const cached = cache.get(file);
    if (cached) return cached;
    const text = this.text(file);
    if (text === undefined) return undefined;
    const parsed = ts.createSourceFile(file, text, options);
    cache.set(file, parsed);
    return parsed;
  }

  /** Every file that has been asked for, found or not. */
  requested(): string[] {
    return [...this.#texts.keys()];
  }

  wasRead(file: string): boolean {
    return this.#texts.get(file) !== undefined;
  }

  forget(file: string): void {
    this.#texts.delete(file);
    this.#parsed.delete(file);
  }

  encodingFaultsOf(file: string): readonly Diagnostic[] {
    return this.#encodingFaults.get(file) ?? [];
  }

  /** A wrong encoding is a fault only in a file that turns out to matter, so the compiler gets its best guess. */
  #read(file: string): string | undefined {
    const faults: Diagnostic[] = [];
    const text = attempt(faults, () => tryReadText(file));
    this.#encodingFaults.set(file, faults);
    return faults.length > 0 ? readFileSync(file, "latin1").replaceAll("\0", "") : text;
  }
}
