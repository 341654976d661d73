import { ValueError } from "../value-error.js";
import type { Codec, Decoder } from "./types.js";
import { checkOneOf, type Literal } from "./wrong-kind.js";

export function decodeText(text: string): string {
  return text;
}

export function decodeBoolean(text: string): boolean {
  return text === "t";
}

export function decodeBuffer(text: string): Buffer<ArrayBuffer> {
  if (text.startsWith("\\x")) return Buffer.from(text.slice(2), "hex");
  // The session has bytea_output = escape.
  const unescaped = text.replace(/\\(\\|[0-7]{3})/g, (_, code: string) =>
    code === "\\" ? code : String.fromCharCode(parseInt(code, 8)),
  );
  return Buffer.from(unescaped, "latin1");
}

export function decodeBytes(text: string): Uint8Array<ArrayBuffer> {
  // A copy, because a small Buffer shares its memory with others.
  return new Uint8Array(decodeBuffer(text));
}

/** For literal unions and enums. */
export function decodeOneOf<T>(values: readonly Literal[], decode: Decoder<unknown>): Decoder<T> {
  return (text, json) => {
    const value = decode(text, json);
    checkOneOf(values, value);
    return value as T;
  };
}

/** The codec is looked up lazily, because its module may import the generated file in a cycle. */
export function decodeWith<T>(codec: () => Codec<T>): (text: string) => T {
  return (text) => {
    try {
      return codec().decode(text);
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new ValueError(`was refused by its codec: ${reason}`, undefined, { cause });
    }
  };
}

/** Gives a conversion the branded type that is declared. */
export function branded<T>(convert: (input: never) => unknown): (input: unknown) => T {
  return convert as (input: unknown) => T;
}
