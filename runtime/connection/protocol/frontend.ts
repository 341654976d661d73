// The messages that a client sends. Only the unnamed portal is used; the name "" is the unnamed statement.
import type { Parameter } from "../../statement.js";
import { Writer } from "./writer.js";

/** What stays the same in each Bind of a statement: the bytes before and after its parameters. */
export interface BindTemplate {
  readonly head: Buffer;
  readonly tail: Buffer;
  /** For each result column; empty if all are text. */
  readonly isBinary: readonly boolean[];
}

const EXECUTE = /* @__PURE__ */ Buffer.from("E\0\0\0\x09\0\0\0\0\0");
const DESCRIBE_PORTAL = /* @__PURE__ */ Buffer.from("D\0\0\0\x06P\0");
export const SYNC = /* @__PURE__ */ Buffer.from("S\0\0\0\x04");
/** Does nothing, even in a failed transaction, but is always answered with CloseComplete. */
export const CLOSE_PORTAL = /* @__PURE__ */ Buffer.from("C\0\0\0\x06P\0");

export function bindTemplate(name: string, isBinary: readonly boolean[]): BindTemplate {
  const tail = new Writer().int16(isBinary.length);
  for (const format of isBinary) tail.int16(Number(format));
  return { head: Buffer.from(`\0${name}\0\0\0`), tail: tail.finish(), isBinary };
}

/** Closes a statement (`S`), or a portal or cursor (`P`). It is no error if there is none of that name. */
export function writeClose(writer: Writer, name: string, kind: "S" | "P" = "S"): Writer {
  return writer.begin("C").text(`${kind}${name}\0`).end();
}

/** Every parameter's type is left to the server. */
function writeParse(writer: Writer, name: string, sql: string): Writer {
  return writer.begin("P").text(`${name}\0${sql}\0`).int16(0).end();
}

/** Parse and Describe. */
export function writePrepare(writer: Writer, name: string, sql: string): Writer {
  return writeParse(writer, name, sql).begin("D").text(`S${name}\0`).end();
}

/** Parses and runs a statement that has no parameters, and gives its result as text. */
export function writeOnce(sql: string): Writer {
  return writeRun(writePrepare(new Writer(), "", sql), bindTemplate("", []), []);
}

const begins = /* @__PURE__ */ new Map<string, Buffer>();

/** Parse, Bind and Execute of a BEGIN, to go ahead of another statement. */
export function writeBegin(sql: string): Buffer {
  if (!begins.has(sql))
    begins.set(sql, Buffer.from(writeRun(writeParse(new Writer(), "", sql), bindTemplate("", []), []).finish()));
  return begins.get(sql)!;
}

/** Bind and Execute. With `describe`, the server says between them which columns it will send. */
export function writeRun(
  writer: Writer,
  template: BindTemplate,
  parameters: readonly Parameter[],
  describe = false,
): Writer {
  writer.begin("B").raw(template.head).values(parameters).raw(template.tail).end();
  return (describe ? writer.raw(DESCRIBE_PORTAL) : writer).raw(EXECUTE);
}
