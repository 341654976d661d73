import { ts } from "ts-morph";
import { contains } from "../syntax.js";
import type { Written } from "./arguments.js";
import { CommentBody } from "./comment-body.js";
import type { Comment } from "./comments.js";
import { FOREIGN_TAGS } from "./java-tags.js";
import { type AnnotationName, isAnnotationName, VOCABULARY } from "./vocabulary.js";

/** Any `@word` of a doc comment, ours or not. */
export interface Tag extends Written {
  readonly name: string;
  /** Words come before it on its line, so it may be only a mention. */
  readonly inProse: boolean;
  /** What follows it on its line, if it has neither parentheses nor SQL. */
  readonly remark: string;
  /** The arguments of a Java library's tag, with their parentheses. They need not be TypeScript. */
  readonly foreignArguments?: string;
}

/** Code blocks and spans come first, so that a tag inside one is passed over. */
const TAG = /```[^]*?```|`[^`\n]*`|(?<=[\s)])@(\p{L}[\p{L}\p{N}_]*)(?![\p{L}\p{N}_/-])/gu;
const LINK = /\{@link(?:code|plain)?\s+([^\s|}]+)[^}]*\}/g;
/** What can follow a query in parentheses, and so shows that `({@link A})` is SQL and not a list of arguments. */
const MORE_SQL =
  /^\s*((union|intersect|except)(\s+(all|distinct))?\s*(\(|\{@link|(select|values|table)\b)|order\s+by\b|(limit|offset)\s+[\d:({]|fetch\s+(first|next)\b|for\s+(update|share|no\s+key|key)\b)/i;
const JAVA_ARGUMENTS = /^[ \t]*\((?:[^()]|\([^()]*\))*\)/;

export function readTags(comment: Comment, file: ts.SourceFile): Tag[] {
  const body = new CommentBody(comment, file.fileName);
  const pattern = new RegExp(TAG);
  const tags: Tag[] = [];
  let previousEnd = 0;
  let foreignEnd = 0;
  for (let match = pattern.exec(body.text); match; match = pattern.exec(body.text)) {
    const name = match[1];
    if (name === undefined) continue;
    const location = { file: file.fileName, start: body.start + match.index, end: body.start + pattern.lastIndex };
    // One of our names after a Java tag's arguments may be only a mention, as after any other words.
    const since = isAnnotationName(name) ? previousEnd : foreignEnd;
    const inProse = match.index < since || /\S[ \t]*$/.test(body.text.slice(since, match.index));
    const { end, ...rest } = isAnnotationName(name)
      ? readRest(name, body, pattern.lastIndex, comment.target ?? file)
      : readForeignRest(name, body, pattern.lastIndex);
    tags.push({ name, location, inProse, arguments: [], remark: "", ...rest });
    pattern.lastIndex = previousEnd = end;
    foreignEnd = Math.max(foreignEnd, end + (rest.foreignArguments?.length ?? 0));
  }
  return tags;
}

type Rest = Partial<Tag> & { readonly end: number };

function readRest(name: AnnotationName, body: CommentBody, from: number, scope: ts.Node): Rest {
  const rest = body.text.slice(from);
  const takesSql = name === "SqlQuery" || name === "SqlUpdate" || name === "SqlBatch";
  const needsArguments = !takesSql && !VOCABULARY[name].forms.includes("");
  // After a space, a parenthesis may as well open SQL or a remark.
  const opening = needsArguments ? /^[ \t]*\(/ : /^(\(|[ \t]+\(\s*["'`{])/;
  const call = opening.test(rest) ? parseArguments(rest, from, body.start, scope) : undefined;
  if (!takesSql) return call ?? { end: from, remark: remarkIn(rest) };
  const opensWithFragment = /^[ \t]+\(\s*\{@link/.test(rest);
  if (call && !(opensWithFragment && (!call.arguments || MORE_SQL.test(body.text.slice(call.end))))) return call;
  const { sql, end } = body.sqlFrom(from);
  return { end, sql: { text: sql, scope } };
}

function readForeignRest(name: string, body: CommentBody, from: number): Rest {
  if (!FOREIGN_TAGS.has(name)) return { end: from };
  const rest = body.text.slice(from);
  const foreignArguments = JAVA_ARGUMENTS.exec(rest)?.[0];
  return foreignArguments ? { end: from, foreignArguments } : { end: from, remark: remarkIn(rest) };
}

const remarkIn = (rest: string): string => /^[^@\n]*/.exec(rest)![0].trim();

/** Parses the text as a call of `f`. The parser finds the closing parenthesis, whatever follows it. */
function parseArguments(rest: string, from: number, commentStart: number, scope: ts.Node): Rest {
  const unlinked = rest.replace(LINK, (link, name: string) =>
    name.padStart(link.indexOf(name, link.search(/\s/)) + name.length).padEnd(link.length),
  );
  const source = ts.createSourceFile("tag.ts", `f${unlinked}`, ts.ScriptTarget.Latest, true);
  let callee: ts.Node = source;
  while (!ts.isIdentifier(callee)) callee = ts.forEachChild(callee, (child) => child)!;
  const call = callee.parent as ts.CallExpression;
  const hasError = (node: ts.Node): boolean => (node.flags & ts.NodeFlags.ThisNodeHasError) !== 0;
  const isClosed = call.end > call.arguments.end && source.text[call.end - 1] === ")";
  if (!isClosed || call.arguments.some((node) => contains(node, hasError))) return { end: from, arguments: undefined };
  const shift = commentStart + from - 1;
  return { end: from + call.end - 1, arguments: call.arguments.map((node) => ({ node, scope, shift })) };
}
