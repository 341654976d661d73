import type { Parameter } from "../../statement.js";

/** Up to this length, room for the worst case is cheaper than counting the bytes. */
const SHORT_TEXT = 1024;

/** Builds protocol messages in one growing buffer. */
export class Writer {
  length = 0;
  #bytes: Buffer;
  #lengthAt = 0;

  constructor(capacity = 256) {
    this.#bytes = Buffer.allocUnsafe(capacity);
  }

  /** Starts a message of a one-letter type. `end` fills in its length. */
  begin(type: string): this {
    this.#reserve(5);
    this.#bytes[this.length] = type.charCodeAt(0);
    this.#lengthAt = this.length + 1;
    this.length += 5;
    return this;
  }

  end(): this {
    this.#bytes.writeInt32BE(this.length - this.#lengthAt, this.#lengthAt);
    return this;
  }

  int16(value: number): this {
    this.#reserve(2);
    this.length = this.#bytes.writeUInt16BE(value, this.length);
    return this;
  }

  raw(bytes: Buffer): this {
    this.#reserve(bytes.length);
    this.#bytes.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  text(text: string): this {
    this.#reserve(text.length <= SHORT_TEXT ? text.length * 3 : Buffer.byteLength(text));
    this.length += this.#bytes.write(text, this.length);
    return this;
  }

  /** A count, then each value with its length: the layout of both Bind's parameters and a DataRow. */
  values(values: readonly Parameter[]): this {
    this.int16(values.length);
    for (const value of values) {
      this.#reserve(4);
      const start = (this.length += 4);
      if (value !== null) this.text(value);
      this.#bytes.writeInt32BE(value === null ? -1 : this.length - start, start - 4);
    }
    return this;
  }

  finish(): Buffer {
    return this.#bytes.subarray(0, this.length);
  }

  #reserve(extra: number): void {
    if (this.length + extra <= this.#bytes.length) return;
    const larger = Buffer.allocUnsafe(this.length * 2 + extra + 64);
    this.#bytes.copy(larger, 0, 0, this.length);
    this.#bytes = larger;
  }
}
