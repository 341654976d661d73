import { existsSync } from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../../model/diagnostic.js";
import type { Location } from "../../model/location.js";
import type { SchemaSettings } from "../../model/settings.js";
import { type GraphileProject, graphileProjectOf } from "../sources/graphile.js";
import { type Action, actionFor } from "./actions.js";
import { readSchemaFile } from "./file.js";
import { withHistoryTables } from "./history-tables.js";
import { withImpliedSchemas } from "./implied-schemas.js";
import { fillPlaceholders } from "./placeholders.js";
import { circularInclude, missingInclude, shellCommand, undoHeading, unsupportedCommand } from "./problems.js";
import { undoHeadingIn, upSections, withoutPlaySyntax } from "./sections.js";
import { type Command, split, type Statement } from "./split.js";
import { addedStep, type Step } from "./step.js";
import { expandTemplate } from "./templates.js";
import { setVariable, type Variables, wordsOf } from "./variables.js";

/** psql commands that print, or set up the terminal, or guard a dump. */
const harmlessCommand =
  /^(?:(?:un)?restrict|q?echo|warn|encoding|timing|pset|setenv|conninfo|password|gx?|gset|[acdfhlopstxzCHT]|d[a-zA-Z]{1,4}|out|list)$/;

/** Reads schema files as psql would, and gathers the steps that load them. */
export class ScriptReader {
  readonly warnings: Diagnostic[] = [];
  /** Every file that an include led to, or could have. */
  readonly included = new Set<string>();
  readonly #steps: Step[] = [];
  readonly #root: string;
  readonly #variables: Variables;
  readonly #open = new Set<string>();
  /** The rows of a COPY are never loaded. Later rows may refer to them, so from then on none are. */
  #withoutRows = false;
  #hasCreated = false;
  #graphile: GraphileProject | undefined;

  constructor(root: string, settings?: SchemaSettings) {
    this.#root = root;
    const given = Object.entries(settings?.placeholders ?? {});
    this.#variables = new Map([
      ["flyway:defaultSchema", settings?.searchPath?.[0] ?? "public"],
      ["flyway:table", "flyway_schema_history"],
      // graphile-migrate's own config writes the colon as part of the name.
      ...given.map(([name, value]) => [name.replace(/^:/, ""), value] as const),
    ]);
  }

  get steps(): Step[] {
    return withHistoryTables(withImpliedSchemas(this.#steps));
  }

  /** Each file has a session of its own, which the files that it includes share. */
  read(file: string): void {
    this.#graphile = graphileProjectOf(file);
    const { placeholders = [], searchPath } = this.#graphile ?? {};
    for (const [name, value] of placeholders) if (!this.#variables.has(name)) this.#variables.set(name, value);
    if (searchPath) this.#steps.push(addedStep(`set search_path = ${searchPath}`));
    this.#readScript(file);
    this.#reset(this.#steps.at(-1)?.location);
  }

  #readScript(file: string): void {
    const text = this.#asPsqlScript(file);
    const isDump = /^-- PostgreSQL database (?:cluster )?dump$/m.test(text.slice(0, 1000));
    this.#open.add(file);
    for (const section of upSections(text)) {
      const heading = undoHeadingIn(text, section);
      if (heading) this.warnings.push(undoHeading({ file, ...heading }));
      for (const piece of split(text.slice(0, section.end), section.start)) {
        const location = { file, start: piece.start, end: piece.end };
        if (piece.kind === "statement") this.#add(text, piece, location, isDump);
        else if (piece.name === "q" || piece.name === "quit") break;
        else this.#obey(piece, location);
      }
    }
    this.#open.delete(file);
  }

  /** Other tools' syntax is rewritten at the same length, so that locations hold for the file. */
  #asPsqlScript(file: string): string {
    const text = expandTemplate(withoutPlaySyntax(readSchemaFile(file)), file, this.#variables, this.warnings);
    return this.#graphile ? text.replace(/^--! ?include(?= )/gm, (mark) => "\\i".padEnd(mark.length)) : text;
  }

  #add(text: string, statement: Statement, location: Location, isDump: boolean): void {
    const { outline } = statement;
    const isInsert = outline.startsWith("insert ");
    if (/^copy .* from /.test(outline) || (isInsert && isDump)) this.#withoutRows = true;
    if (isInsert && isDump) return;
    const source = text.slice(statement.start, statement.end);
    const context = { location, isGraphile: this.#graphile !== undefined };
    const result = fillPlaceholders(source, statement, this.#variables, context);
    if (!result) return;
    const { sql, fillings } = result;
    if (fillings.length === 0) {
      this.#steps.push({ action: this.#actionFor(outline), sql, outline, location });
      return;
    }
    // A value can be any text, even no statement or several.
    const pieces = [...split(sql)].filter((piece) => piece.kind === "statement");
    for (const { outline, start, end } of pieces) {
      const filled = pieces.length === 1 ? { sql, fillings } : { sql: sql.slice(start, end) };
      this.#steps.push({ action: this.#actionFor(outline), outline, location, ...filled });
    }
  }

  #actionFor(outline: string): Action {
    const action = actionFor(outline);
    if (action !== "run") return action;
    if (this.#withoutRows && outline.startsWith("insert ")) return "check";
    this.#hasCreated ||= outline.startsWith("create ");
    // A script may start by clearing away an earlier copy of itself, as `pg_dump --clean` does; here there is none.
    return !this.#hasCreated && /^(?:drop|alter table .* drop) /.test(outline) ? "try" : "run";
  }

  #obey({ name, argument }: Command, location: Location): void {
    const folders = this.#graphile ? [path.join(this.#graphile.folder, "fixtures")] : [];
    folders.push(this.#root, path.dirname(location.file));
    if (/^(?:i|include)$/.test(name)) this.#include(argument, folders, location);
    else if (/^(?:ir|include_relative)$/.test(name)) this.#include(argument, [path.dirname(location.file)], location);
    else if (name === "c" || name === "connect") this.#reset(location);
    else if (name === "set") setVariable(this.#variables, argument);
    else if (name === "unset") this.#variables.delete(argument);
    else if (name === "copy") this.#withoutRows = true;
    else if (name === "!") this.warnings.push(shellCommand(location));
    else if (name === "gexec" && this.#steps.length > 0)
      this.#steps.push({ ...this.#steps.pop()!, action: "runResults" });
    else if (!harmlessCommand.test(name)) throw unsupportedCommand(name, location);
  }

  #include(argument: string, folders: readonly string[], location: Location): void {
    const name = wordsOf(argument, this.#variables).join("").replace(/;+$/, "");
    const candidates = name === "" ? [] : folders.map((folder) => path.resolve(folder, name));
    for (const candidate of candidates) this.included.add(candidate);
    const file = candidates.find((candidate) => existsSync(candidate));
    if (file === undefined) throw missingInclude(name, location);
    if (this.#open.has(file)) throw circularInclude(name, location);
    this.#readScript(file);
  }

  #reset(location: Location | undefined): void {
    this.#steps.push({ action: "reset", sql: "", outline: "", ...(location && { location }) });
  }
}
