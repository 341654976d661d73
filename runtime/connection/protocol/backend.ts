// The messages that a server sends: one byte for the type, four for the length, then the body.
import { int32At } from "../../values/numbers.js";
import type { Field } from "../../statement.js";
import type { Reply } from "../reply.js";

export const HEADER_LENGTH = 5;
export const READY_FOR_QUERY = 90;
const ERROR_RESPONSE = 69;
const BIND_COMPLETE = 50;
const EMPTY_QUERY = 73;
const DATA_ROW = 68;
const COMMAND_COMPLETE = 67;
const ROW_DESCRIPTION = 84;
const PARAMETER_DESCRIPTION = 116;
const NO_DATA = 110;
const NOTICE = 78;
const NOTIFICATION = 65;
const PARAMETER_STATUS = 83;

export function messageEnd(bytes: Buffer, start: number): number {
  return start + 1 + int32At(bytes, start + 1);
}

/** The transaction status in a ReadyForQuery. */
export function statusOf(bytes: Buffer, start: number): string {
  return String.fromCharCode(bytes[start + HEADER_LENGTH]!);
}

/** Gives one whole message to the reply. False for the messages that are the driver's business. */
export function readMessage(reply: Reply, bytes: Buffer, start: number, end: number): boolean {
  const body = start + HEADER_LENGTH;
  switch (bytes[start]!) {
    case DATA_ROW:
      reply.addRow(bytes, body);
      break;
    case BIND_COMPLETE:
      if (!reply.awaitsBegin) reply.bind();
      break;
    case EMPTY_QUERY:
      reply.complete("", 0);
      break;
    case COMMAND_COMPLETE: {
      const tag = bytes.toString("latin1", body, end - 1);
      if (reply.awaitsBegin) reply.awaitsBegin = false;
      else reply.complete(tag, Number(tag.slice(tag.lastIndexOf(" ") + 1)) || 0);
      break;
    }
    case PARAMETER_DESCRIPTION:
      reply.parameterTypes = readList(bytes, body, (index) => bytes.readUInt32BE(body + 2 + index * 4));
      break;
    case ROW_DESCRIPTION:
      reply.describe(readFields(bytes, body));
      break;
    case NO_DATA:
      reply.describe([]);
      break;
    case READY_FOR_QUERY:
    case ERROR_RESPONSE:
    case NOTICE:
    case NOTIFICATION:
    case PARAMETER_STATUS:
      return false;
  }
  return true;
}

function readList<T>(bytes: Buffer, body: number, read: (index: number) => T): T[] {
  return Array.from({ length: bytes.readUInt16BE(body) }, (_, index) => read(index));
}

function readFields(bytes: Buffer, body: number): Field[] {
  let at = body + 2;
  return readList(bytes, body, () => {
    const labelEnd = bytes.indexOf(0, at);
    // The label is followed by 18 bytes: table, column number, type, size, modifier and format.
    const field = { label: bytes.toString("utf8", at, labelEnd), typeId: bytes.readUInt32BE(labelEnd + 7) };
    at = labelEnd + 19;
    return field;
  });
}
