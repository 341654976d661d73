// Reads composite values and nested records. A record's fields are laid over a Row, so that the generated function
// which reads a row's columns reads them too.
import type { JsonCodec } from "../json-codec.js";
import type { Column } from "../statement.js";
import { unexpectedNull, ValueError, within } from "../value-error.js";
import { decodeArray } from "../values/decode-array.js";
import { int32At } from "../values/numbers.js";
import { TYPE_IDS, type TypeName } from "../values/type-ids.js";
import type { Decoder } from "../values/types.js";
import { Row } from "./row.js";

export interface RecordType<T> {
  readonly row: Row;
  /** For each field, the type that it must have in the binary format; 0 for one that nothing reads. */
  readonly typeIds: Int32Array;
  read(row: Row): T;
}

interface ArrayFormat<Null> {
  /** What a NULL element becomes. Without it, one is an error. */
  readonly whenNull?: Null;
  readonly dimensions?: number;
}

export function recordType<T>(columns: readonly Column[], read: (row: Row) => T): RecordType<T> {
  const fields = columns.map(([label, type]) => ({ label, typeId: TYPE_IDS[type as TypeName] ?? 0 }));
  return { row: new Row(fields, JSON, [], true), typeIds: Int32Array.from(fields, ({ typeId }) => typeId), read };
}

export function readRecord<T>(row: Row, column: number, type: RecordType<T>): T {
  if (!row.isBinary[column]) return row.read(column, (text, json) => fromText(type, text, json));
  return row.scan(column, (bytes, start) => (prepare(type, bytes, row.json, true), fromBinary(type, bytes, start)));
}

export function readRecords<T, Null = never>(
  row: Row,
  column: number,
  type: RecordType<T>,
  format: ArrayFormat<Null> = {},
): (T | Null)[] {
  if (row.isBinary[column])
    return row.scan(
      column,
      (bytes, start) => (prepare(type, bytes, row.json, true), arrayFromBinary(type, bytes, start, format)),
    );
  let decode: Decoder<unknown[]> = decodeArray((text, json) => fromText(type, text, json), format);
  for (let dimension = 1; dimension < (format.dimensions ?? 1); dimension++)
    decode = decodeArray(decode, { nested: true });
  return row.read(column, decode) as (T | Null)[];
}

function prepare({ row, typeIds }: RecordType<unknown>, bytes: Buffer, json: JsonCodec, isBinary: boolean): void {
  row.point(bytes, json);
  // A field that is cast to text has the same bytes in both formats, and its reader wants to be told that it is text.
  for (let field = 0; field < typeIds.length; field++)
    row.isBinary[field] = isBinary && typeIds[field] !== TYPE_IDS.text;
}

/** The number of fields, then each one's type, length and bytes. */
function fromBinary<T>(type: RecordType<T>, bytes: Buffer, start: number): T {
  const { row, typeIds } = type;
  const { bounds } = row;
  if (int32At(bytes, start) !== typeIds.length) throw otherFields();
  for (let field = 0, at = start + 4; field < typeIds.length; field++) {
    const typeId = int32At(bytes, at);
    if (typeId !== typeIds[field] && typeIds[field] !== 0 && !isSameFamily(typeIds[field]!, typeId)) {
      throw within(row.fields[field]!.label, new ValueError("has changed its type", REGENERATE));
    }
    const length = int32At(bytes, at + 4);
    bounds[field * 2] = at += 8;
    bounds[field * 2 + 1] = length;
    if (length > 0) at += length;
  }
  return type.read(row);
}

/** The number of dimensions, two words that do not matter here, each dimension's size and start, then the elements. */
function arrayFromBinary<T, Null>(
  type: RecordType<T>,
  bytes: Buffer,
  start: number,
  format: ArrayFormat<Null>,
): (T | Null)[] {
  const dimensions = int32At(bytes, start);
  const declared = format.dimensions ?? 1;
  if (dimensions === 0) return [];
  if (dimensions !== declared) throw new ValueError("has other dimensions than its type");
  let at = start + 12 + 8 * dimensions;
  const readDimension = (dimension: number): unknown[] => {
    const count = int32At(bytes, start + 12 + 8 * dimension);
    const items: unknown[] = [];
    try {
      while (items.length < count) {
        if (dimension + 1 < dimensions) {
          items.push(readDimension(dimension + 1));
          continue;
        }
        const length = int32At(bytes, at);
        at += 4;
        if (length >= 0) items.push(fromBinary(type, bytes, (at += length) - length));
        else if ("whenNull" in format) items.push(format.whenNull);
        else throw unexpectedNull();
      }
    } catch (error) {
      throw within(items.length, error);
    }
    return items;
  };
  return readDimension(0) as (T | Null)[];
}

/** `(1,,"a ""b"", c")`: NULL is nothing, and quotes and backslashes are doubled inside quotes. */
function fromText<T>(type: RecordType<T>, text: string, json: JsonCodec): T {
  const { row, typeIds } = type;
  const bytes = Buffer.from(text);
  let [field, from, to] = [0, 1, 0];
  for (; from < bytes.length && field < typeIds.length; field++, from++) {
    const [start, first] = [to, from];
    for (let isQuoted = false; from < bytes.length - 1 && (isQuoted || bytes[from] !== COMMA); from++) {
      const byte = bytes[from];
      if (byte === BACKSLASH || (byte === QUOTE && isQuoted && bytes[from + 1] === QUOTE)) bytes[to++] = bytes[++from]!;
      else if (byte === QUOTE) isQuoted = !isQuoted;
      else bytes[to++] = byte!;
    }
    row.bounds[field * 2] = start;
    row.bounds[field * 2 + 1] = from === first ? -1 : to - start;
  }
  if (field < typeIds.length || (field > 0 && from < bytes.length)) throw otherFields();
  prepare(type, bytes, json, false);
  return type.read(row);
}

const COMMA = 44;
const QUOTE = 34;
const BACKSLASH = 92;
const REGENERATE = "Migrate the database, or run sqlmap generate against today's schema.";

/** The readers go by a value's length, so a column may be widened within one of these. */
function isSameFamily(built: number, live: number): boolean {
  const { int2, int4, int8, float4, float8, text, varchar, bpchar, name } = TYPE_IDS;
  const families: number[][] = [
    [int2, int4, int8],
    [float4, float8],
    [text, varchar, bpchar, name],
  ];
  return families.some((family) => family.includes(built) && family.includes(live));
}

function otherFields(): ValueError {
  return new ValueError("has other fields than the build saw", REGENERATE);
}
