/** Turns the text of JSON columns into plain values, and back. */
export interface JsonCodec {
  parse(text: string): unknown;
  stringify(value: unknown): string;
}
