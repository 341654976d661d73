import { ts } from "ts-morph";
import type { Diagnostic } from "../../model/diagnostic.js";
import { foreignTag, replacing } from "../problems/annotations.js";
import { describe } from "../syntax.js";
import { rivalOf } from "./combine.js";
import { FOREIGN_TAGS } from "./java-tags.js";
import { placesOf } from "./places.js";
import { suits } from "./tag-warnings.js";
import type { Tag } from "./tags.js";
import type { AnnotationName, Annotations } from "./vocabulary.js";

/** A column's name as the only argument, as Rosetta and JPA spell it. */
const COLUMN_NAME = /^\(\s*(?:(?:name|value)\s*=\s*)?("[^"\\]+")\s*\)$/;

/** `@Version 1.2` documents a release. */
export function isForeign({ name, inProse, remark }: Tag): boolean {
  return FOREIGN_TAGS.has(name) && !inProse && !(name === "Version" && remark !== "");
}

/** The declaration whose reading makes a tag on the target matter: a parameter's statement, a constructor's class. */
export function readWith(target: ts.Node): ts.Node {
  if (ts.isConstructorDeclaration(target) || placesOf(target).includes("factory")) return target.parent;
  if (!ts.isParameter(target) || placesOf(target).length > 0) return target;
  return ts.isFunctionTypeNode(target.parent) ? target.parent.parent : target.parent;
}

/** `present` are the annotations that the target has. */
export function javaTagWarning(tag: Tag, target: ts.Node, present: Annotations): Diagnostic {
  const { library, advice, counterpart } = FOREIGN_TAGS.get(tag.name)!;
  const problem = foreignTag(tag.location, tag.name, describe(target), library, advice);
  const fits = counterpart && suits(counterpart, target) && !present[counterpart] && !rivalOf(counterpart, present);
  const text = fits && translate(counterpart, tag.foreignArguments ?? "");
  if (!text) return problem;
  const whole = { ...tag.location, end: tag.location.end + (tag.foreignArguments?.length ?? 0) };
  return { ...problem, remedy: `Write ${text} in its place.`, fixes: [replacing(whole, text)] };
}

/** Nothing where the arguments say more than the counterpart can. */
function translate(counterpart: AnnotationName, given: string): string | undefined {
  if (counterpart !== "ColumnName") return given === "" ? `@${counterpart}` : undefined;
  const name = COLUMN_NAME.exec(given)?.[1];
  return name && `@ColumnName(${name})`;
}
