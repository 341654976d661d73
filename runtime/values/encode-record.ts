// A composite value travels as JSON, from which the server takes each field by name. Its own syntax goes by position.
import { jsonObject } from "../json/revive-structures.js";
import type { Parameter } from "../statement.js";
import { within } from "../value-error.js";
import type { Encoder } from "./encode.js";
import { iterableOf, wrongKind } from "./wrong-kind.js";

/** A field's name and its text, which goes as a JSON string unless it is JSON already. */
type FieldText = readonly [name: string, text: Parameter, format?: "json"];

export function encodeRecord<T>(fieldsOf: (value: T) => readonly FieldText[]): Encoder {
  return (value) => {
    jsonObject(value);
    const entries = fieldsOf(value as T).map(
      ([name, text, format]) => `${JSON.stringify(name)}:${format ? text : JSON.stringify(text)}`,
    );
    return `{${entries.join()}}`;
  };
}

/** For an array of records that is itself a field of one. */
export function encodeRecords(element: Encoder, { allowNull = false, nested = false } = {}): Encoder {
  return (value) => {
    const items = iterableOf(value);
    const texts: string[] = [];
    try {
      for (const item of items) {
        if (item !== null && item !== undefined) texts.push(element(item));
        else if (allowNull && !nested) texts.push("null");
        else throw wrongKind(item, nested ? "an array" : "an object");
      }
    } catch (error) {
      throw within(texts.length, error);
    }
    return `[${texts.join()}]`;
  };
}
