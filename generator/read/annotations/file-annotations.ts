import { ts } from "ts-morph";
import type { Allowance, Diagnostic } from "../../model/diagnostic.js";
import type { Exports } from "../names/exports.js";
import { attachedToNothing, conflicting, misplaced, repeated } from "../problems/annotations.js";
import { attempt, fail } from "../problems/problem.js";
import { describe } from "../syntax.js";
import { type ArgumentContext, Arguments, type Written } from "./arguments.js";
import { rivalOf } from "./combine.js";
import { type Comment, findMarks } from "./comments.js";
import { readDecorator } from "./decorators.js";
import { isForeign, javaTagWarning, readWith } from "./java-tag-warning.js";
import { PLACES } from "./places.js";
import { knownTagWarning, plainCommentWarning, suits, unknownTagWarning } from "./tag-warnings.js";
import { readTags, type Tag } from "./tags.js";
import {
  type AnnotationName,
  type Annotations,
  isAnnotationName,
  REPEATABLE,
  usageOf,
  VOCABULARY,
} from "./vocabulary.js";

/** The annotations of one file, in both spellings, checked for their place and their arguments. */
export class FileAnnotations {
  readonly byNode = new Map<ts.Node, Annotations>();
  /** The annotations that were refused, so that what follows from their absence goes unreported. */
  readonly refused = new Map<ts.Node, AnnotationName[]>();
  readonly diagnostics: Diagnostic[] = [];
  readonly sqlFiles = new Set<string>();
  readonly #foreign: { readonly tag: Tag; readonly target: ts.Node }[] = [];
  readonly #context: ArgumentContext;

  constructor(file: ts.SourceFile, checker: ts.TypeChecker, exports: Exports) {
    this.#context = { checker, exports, sqlFiles: this.sqlFiles };
    for (const mark of findMarks(file)) {
      if ("target" in mark) {
        this.#addComment(mark, file);
      } else {
        const decorator = readDecorator(checker, mark);
        if (decorator) this.#add(decorator.name, decorator, mark.parent);
      }
    }
  }

  /** Java libraries' tags matter only on what sqlmap reads, so they are not among the file's `diagnostics`. */
  foreignOn(node: ts.Node): Diagnostic[] {
    return this.#foreign
      .filter(({ target }) => readWith(target) === node)
      .map(({ tag, target }) => javaTagWarning(tag, target, this.byNode.get(target) ?? {}));
  }

  allowancesOn(node: ts.Node): Allowance[] {
    return (this.byNode.get(node)?.AllowWarning?.value ?? []).map(({ value, location }) => ({
      code: value,
      location,
      range: { file: node.getSourceFile().fileName, start: node.pos, end: node.end },
    }));
  }

  get allowances(): Allowance[] {
    return [...this.byNode.keys()].flatMap((node) => this.allowancesOn(node));
  }

  #addComment(comment: Comment, file: ts.SourceFile): void {
    if (!comment.text.startsWith("/**")) return this.#warn(plainCommentWarning(comment));
    const { target } = comment;
    for (const tag of readTags(comment, file)) {
      if (target && isForeign(tag)) {
        this.#foreign.push({ tag, target });
      } else if (!isAnnotationName(tag.name)) {
        this.#warn(unknownTagWarning(tag, comment));
      } else if (tag.inProse && !suits(tag.name, target)) {
        continue;
      } else if (target) {
        this.#add(tag.name, tag, target);
        this.#warn(knownTagWarning(tag, comment, target));
      } else {
        this.diagnostics.push(attachedToNothing(tag.location, tag.name, placesFor(tag.name)));
      }
    }
  }

  #add(name: AnnotationName, written: Written, target: ts.Node): void {
    const annotations = attempt(this.diagnostics, () => this.#with(name, written, target));
    if (annotations) this.byNode.set(target, annotations);
    else this.refused.set(target, [...(this.refused.get(target) ?? []), name]);
  }

  #with(name: AnnotationName, written: Written, target: ts.Node): Annotations {
    const { location } = written;
    const owner = describe(target);
    if (!suits(name, target)) fail(misplaced(location, name, owner, placesFor(name)));
    const present = this.byNode.get(target) ?? {};
    const rival = rivalOf(name, present);
    if (rival) fail(conflicting(location, owner, rival, name));
    const value = VOCABULARY[name].parse(new Arguments(written, `@${name} on ${owner}`, usageOf(name), this.#context));
    if (!present[name]) return { ...present, [name]: { value, location } };
    if (!REPEATABLE.includes(name)) fail(repeated(location, name, owner));
    return { ...present, [name]: { value: [present[name].value, value].flat(), location } };
  }

  #warn(warning: Diagnostic | undefined): void {
    if (warning) this.diagnostics.push(warning);
  }
}

function placesFor(name: AnnotationName): string {
  return VOCABULARY[name].on.map((place) => PLACES[place]).join(", or ");
}
