import type { SourceLayout } from "../model/untyped.js";

/** A type that is yet to be laid out: a name, an object type, or parts that follow each other. */
export type TypeText = NamedType | ObjectType | string | readonly TypeText[];

interface NamedType {
  readonly text: string;
  /** The types of `sqlmap` that the text names. */
  readonly imports: readonly string[];
}

interface ObjectType {
  readonly members: readonly TypeMember[];
}

export interface TypeMember {
  readonly name: string;
  /** A `@ColumnName`, where the name alone would not match the column. */
  readonly tag?: string;
  readonly optional?: boolean;
  readonly type: TypeText;
}

/** An object type that is wider than this, with its indentation, gets a line for each member. */
const MAX_WIDTH = 70;

const FLAT = { indent: "", indentStep: "" };

export function print(type: TypeText, layout: Pick<SourceLayout, "indent" | "indentStep"> = FLAT): string {
  if (typeof type === "string") return type;
  if ("text" in type) return type.text;
  if (!("members" in type)) return type.map((part) => print(part, layout)).join("");
  const flat = `{ ${type.members.map((member) => linesOf(member, FLAT).join(" ")).join("; ")} }`;
  const { indent, indentStep } = layout;
  const fits = indent.length + flat.length <= MAX_WIDTH && !flat.includes("/**");
  if (layout === FLAT || fits) return flat;
  const inner = { indent: indent + indentStep, indentStep };
  const members = type.members.map((member) => `${inner.indent}${linesOf(member, inner).join(`\n${inner.indent}`)};\n`);
  return `{\n${members.join("")}${indent}}`;
}

function linesOf({ name, tag, optional, type }: TypeMember, layout: typeof FLAT): string[] {
  return [...(tag ? [`/** ${tag} */`] : []), `${name}${optional ? "?" : ""}: ${print(type, layout)}`];
}

export function importsOf(type: TypeText): string[] {
  if (typeof type === "string") return [];
  if ("text" in type) return [...type.imports];
  return "members" in type ? type.members.flatMap((member) => importsOf(member.type)) : type.flatMap(importsOf);
}

export function orNull(type: TypeText, isNullable = true): TypeText {
  return isNullable && !/^unknown$| \| null$/.test(print(type)) ? [type, " | null"] : type;
}

export function arrayOf(type: TypeText): TypeText {
  let outermost = print(type).replace(/"(?:[^"\\]|\\.)*"/g, "");
  for (const nested = /[({<][^(){}<>]*[)}>]/; nested.test(outermost);) outermost = outermost.replace(nested, "");
  return outermost.includes("|") ? ["(", type, ")[]"] : [type, "[]"];
}

/** The SQL does not decide a type. The message says why, and what to do, in whole sentences. */
export class Undecided extends Error {}
