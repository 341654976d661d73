import type { JsonCodec } from "../json-codec.js";

/** Converts a value from PostgreSQL's text format. */
export type Decoder<T> = (text: string, json: JsonCodec) => T;

/**
 * Converts a type of your own to and from a column's text. Nulls bypass it.
 *
 * @example
 * export const urlCodec: Codec<URL> = { decode: (text) => new URL(text), encode: (url) => url.href };
 */
export interface Codec<T> {
  decode(text: string): T;
  encode(value: T): string;
}
