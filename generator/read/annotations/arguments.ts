import path from "node:path";
import { ts } from "ts-morph";
import type { Located } from "../../model/declarations.js";
import type { Location, SqlText } from "../../model/location.js";
import { didYouMean } from "../../model/suggest.js";
import type { ExportRef } from "../../model/types.js";
import type { Exports } from "../names/exports.js";
import { pathOf } from "../names/symbols.js";
import { missingSql, unreadableSqlFile, valueNotExported, wrongArguments } from "../problems/annotations.js";
import { fail } from "../problems/problem.js";
import { compilerPath } from "../project/paths.js";
import { tryReadText } from "../project/sources.js";
import { isHidden } from "../syntax.js";
import { Evaluator, type Constant } from "./constants.js";
import { locate, unwrap, type Expression } from "./expression.js";
import { type CommentSql, withFragments } from "./fragments.js";
import { verbatim } from "./sql-text.js";

/** An annotation as it is written, in either spelling. */
export interface Written {
  readonly location: Location;
  /** Absent if they do not parse. */
  readonly arguments: readonly Expression[] | undefined;
  /** The SQL that follows a statement tag with no parentheses. */
  readonly sql?: CommentSql;
}

/** An exported value that an annotation names. */
export interface Reference {
  readonly ref: ExportRef;
  readonly symbol: ts.Symbol;
  /** As it is written. */
  readonly text: string;
  readonly location: Location;
}

export interface ArgumentContext {
  readonly checker: ts.TypeChecker;
  readonly exports: Exports;
  /** Gets each SQL file that is named, found or not. */
  readonly sqlFiles: Set<string>;
}

/** Takes an annotation's arguments apart. Each method fails with a diagnostic on what it does not expect. */
export class Arguments {
  /** How messages name the annotation. */
  readonly subject: string;
  readonly #written: Written;
  readonly #usage: string;
  readonly #context: ArgumentContext;
  readonly #evaluator: Evaluator;

  constructor(written: Written, subject: string, usage: string, context: ArgumentContext) {
    this.subject = subject;
    this.#written = written;
    this.#usage = usage;
    this.#context = context;
    this.#evaluator = new Evaluator(context.checker, subject);
  }

  constants(least: number, most: number): Constant[] {
    const constants = this.#evaluator.evaluateAll(this.#expressions(least, most));
    return constants.length > least && constants.at(-1)!.kind === "undefined" ? constants.slice(0, -1) : constants;
  }

  name(constant: Constant): Located<string> {
    if (constant.kind !== "string") this.refuse("needs a string here", constant.location);
    if (constant.value.text === "") this.refuse("cannot take an empty string", constant.location);
    return { value: constant.value.text, location: constant.location };
  }

  flag(constant: Constant): boolean {
    return constant.kind === "boolean" ? constant.value : this.refuse("needs true or false here", constant.location);
  }

  options<Key extends string>(constant: Constant | undefined, keys: readonly Key[]): Partial<Record<Key, Constant>> {
    if (!constant) return {};
    if (constant.kind !== "object") this.refuse("needs an object here", constant.location);
    const options: Partial<Record<Key, Constant>> = {};
    for (const [key, get] of constant.value) {
      if (!keys.includes(key as Key)) this.refuse(`has no option "${key}"`, constant.location, didYouMean(key, keys));
      const value = get();
      if (value.kind !== "undefined") options[key as Key] = value;
    }
    return options;
  }

  sql(): SqlText {
    const sql = this.#written.sql
      ? withFragments(this.#written.sql, this.#evaluator, this.subject)
      : this.#sqlFrom(this.constants(1, 1)[0]!);
    return sql.text.trim() === "" ? fail(missingSql(this.#written.location, this.subject)) : sql;
  }

  reference(): Reference {
    const given = this.#expressions(1, 1)[0]!;
    const location = locate(given);
    const names = pathOf(unwrap(given.node)) ?? this.refuse("needs the name of an exported value", location);
    const symbols = this.#evaluator.resolve(given, names);
    const text = names.join(".");
    for (const [index, symbol] of symbols.entries()) {
      // A module is entered by its own exports, however the annotation reaches it.
      if (symbol.valueDeclaration && ts.isSourceFile(symbol.valueDeclaration)) continue;
      const ref = this.#context.exports.refTo(symbol, "value");
      if (!ref || symbols.some(({ valueDeclaration }) => valueDeclaration && isHidden(valueDeclaration))) continue;
      const members = [...ref.members, ...names.slice(index + 1)];
      return { ref: { ...ref, members }, symbol: symbols.at(-1)!, text, location };
    }
    return fail(valueNotExported(location, this.subject, text));
  }

  refuse(fault: string, at: Location = this.#written.location, suggestion = ""): never {
    const problem = wrongArguments(at, this.subject, fault, this.#usage);
    return fail({ ...problem, remedy: suggestion + problem.remedy });
  }

  #expressions(least: number, most: number): readonly Expression[] {
    const given = this.#written.arguments ?? this.refuse("has arguments that do not parse");
    if (given.length < least) this.refuse("needs an argument");
    if (given.length > most)
      this.refuse(most === 0 ? "takes no arguments" : "has too many arguments", locate(given[most]!));
    return given;
  }

  #sqlFrom(constant: Constant): SqlText {
    if (constant.kind === "string") return constant.value;
    const { file: option } = constant.kind === "object" ? this.options(constant, ["file"]) : {};
    const { value, location } = this.name(option ?? this.refuse("needs SQL or the name of a file", constant.location));
    const file = compilerPath(path.resolve(path.dirname(this.#written.location.file), value));
    this.#context.sqlFiles.add(file);
    return verbatim(tryReadText(file) ?? fail(unreadableSqlFile(location, this.subject, value)), file, 0);
  }
}
