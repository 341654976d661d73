import { MappingError } from "../errors.js";
import type { Field } from "../statement.js";
import type { JsonCodec } from "../json-codec.js";
import { decodeBigint, decodeInt, EXACT_DIGITS, int32At, MINUS, ZERO } from "../values/numbers.js";
import { TYPE_IDS } from "../values/type-ids.js";
import type { Decoder } from "../values/types.js";
import { unexpectedNull, ValueError, within } from "../value-error.js";

/** Stands for a value in comparisons: two values of one column are equal exactly when their keys are. */
export type Key = number | string | null;

// Buffer's own slicing methods skip the argument checks and the encoding look-up of `toString`.
interface Bytes extends Buffer {
  utf8Slice(start: number, end: number): string;
  latin1Slice(start: number, end: number): string;
}

const LETTER_T = 116;
/** As text, or in binary. */
const SIGNED_ZERO = /^(-?0|[\0\x80]\0+)$/;
/** Below this length, ASCII is quicker to decode here than by a call into Node. */
const SHORT_TEXT = 14;
/** One array for each such length, used again and again. */
const CHAR_CODES = /* @__PURE__ */ Array.from({ length: SHORT_TEXT }, (_, length) => Array.from({ length }, () => 0));
const NO_BYTES = Buffer.alloc(0) as Bytes;

/** Reads columns from the bytes of one DataRow message at a time. A column is decoded only when it is asked for. */
export class Row {
  readonly fields: readonly Field[];
  json: JsonCodec;
  /** Marks the columns that arrive in the binary format. */
  readonly isBinary: boolean[];
  /** Each column's start and length in `bytes`; NULL has the length -1. */
  readonly bounds: number[];
  private bytes: Bytes = NO_BYTES;
  /** Its columns are the fields of a record, so its errors add to the path of the column that holds that. */
  private readonly isRecord: boolean;

  constructor(fields: readonly Field[], json: JsonCodec, isBinary: readonly boolean[] = [], isRecord = false) {
    this.fields = fields;
    this.json = json;
    this.isBinary = isBinary as boolean[];
    this.bounds = new Array<number>(fields.length * 2).fill(0);
    this.isRecord = isRecord;
  }

  /** Points the reader at the bytes of records, whose reader sets the `bounds`. */
  point(bytes: Buffer, json: JsonCodec): void {
    this.bytes = bytes as Bytes;
    this.json = json;
  }

  /** Points the reader at a whole DataRow. `offset` is that of its column count, past the type and the length. */
  load(bytes: Buffer, offset: number): void {
    this.bytes = bytes as Bytes;
    const bounds = this.bounds;
    let at = offset + 2;
    for (let slot = 0; slot < bounds.length; slot += 2) {
      const length = int32At(bytes, at);
      at += 4;
      bounds[slot] = at;
      bounds[slot + 1] = length;
      if (length > 0) at += length;
    }
  }

  isNull(column: number): boolean {
    return this.bounds[column * 2 + 1]! < 0;
  }

  text(column: number): string {
    const start = this.bounds[column * 2]!;
    const length = this.length(column);
    const bytes = this.bytes;
    if (length < SHORT_TEXT) {
      const codes = CHAR_CODES[length]!;
      let bits = 0;
      for (let at = 0; at < length; at++) bits |= codes[at] = bytes[start + at]!;
      if (bits < 128) return String.fromCharCode(...codes);
    }
    return bytes.utf8Slice(start, start + length);
  }

  int(column: number): number {
    const value = this.smallInteger(column);
    return value === value ? value : this.convertInteger(column, decodeInt);
  }

  bigint(column: number): bigint {
    const value = this.smallInteger(column);
    return value === value ? BigInt(value) : this.convertInteger(column, decodeBigint);
  }

  boolean(column: number): boolean {
    const first = this.length(column) > 0 ? this.bytes[this.bounds[column * 2]!] : 0;
    return first === LETTER_T || first === 1;
  }

  /** Converts the column's text. */
  read<T>(column: number, decode: Decoder<T>): T {
    const text = this.text(column);
    try {
      return decode(text, this.json);
    } catch (error) {
      throw error instanceof ValueError ? this.refuse(column, error) : error;
    }
  }

  /** Converts the column's bytes, for hot conversions that have no use for a string. */
  scan<T>(column: number, decode: (bytes: Buffer, start: number, end: number, isBinary?: boolean) => T): T {
    const start = this.bounds[column * 2]!;
    const end = start + this.length(column);
    try {
      return decode(this.bytes, start, end, this.isBinary[column]);
    } catch (error) {
      throw error instanceof ValueError ? this.refuse(column, error) : error;
    }
  }

  key(column: number): Key {
    const start = this.bounds[column * 2]!;
    const length = this.bounds[column * 2 + 1]!;
    if (length < 0) return null;
    const type = this.fields[column]!.typeId;
    if (type === TYPE_IDS.int4 || type === TYPE_IDS.int8 || type === TYPE_IDS.int2) {
      const value = this.smallInteger(column);
      if (value === value) return value;
    }
    const spelling = this.bytes.latin1Slice(start, start + length);
    if ((type === TYPE_IDS.float8 || type === TYPE_IDS.float4) && SIGNED_ZERO.test(spelling)) return 0;
    // 1.5 and 1.50 are one numeric.
    return type === TYPE_IDS.numeric && spelling.includes(".") ? spelling.replace(/\.?0*$/, "") : spelling;
  }

  /** The error for a column whose value does not fit. */
  refuse(column: number, problem: ValueError): Error {
    const { label } = this.fields[column]!;
    if (this.isRecord) return within(label, problem) as Error;
    const error = new MappingError(problem.describe(`column "${label}"`), "cause" in problem ? problem : undefined);
    error.column = label;
    return error;
  }

  private length(column: number): number {
    const length = this.bounds[column * 2 + 1]!;
    if (length < 0) throw this.refuse(column, unexpectedNull());
    return length;
  }

  private convertInteger<T>(column: number, decode: (digits: string) => T): T {
    return this.scan(column, (bytes, start, end, isBinary) =>
      decode(isBinary && end - start === 8 ? `${bytes.readBigInt64BE(start)}` : bytes.toString("latin1", start, end)),
    );
  }

  /** NaN for anything but an integer that is well within a double's exact range. */
  private smallInteger(column: number): number {
    const bytes = this.bytes;
    const start = this.bounds[column * 2]!;
    const length = this.length(column);
    if (this.isBinary[column]) {
      if (length === 2) return bytes.readInt16BE(start);
      const high = int32At(bytes, start);
      if (length === 4) return high;
      return length === 8 && Math.abs(high) < 2 ** 20 ? high * 2 ** 32 + (int32At(bytes, start + 4) >>> 0) : NaN;
    }
    if (length > EXACT_DIGITS) return NaN;
    const negative = bytes[start] === MINUS;
    let value = 0;
    for (let at = negative ? start + 1 : start, end = start + length; at < end; at++) {
      const digit = bytes[at]! - ZERO;
      if (digit < 0 || digit > 9) return NaN;
      value = value * 10 + digit;
    }
    return negative ? -value : value;
  }
}
