import { BindingError } from "../../errors.js";
import type { JsonCodec } from "../../json-codec.js";
import type { Item } from "../../statement.js";
import { blameItem } from "./item.js";

/** A batch's array arguments, by parameter name. */
export type Zipped = Record<string, readonly unknown[]>;
export type BindItem = (index: number, json: JsonCodec) => Item;
export type Items = readonly Item[];

function refuse(parameter: string, problem: string): BindingError {
  return Object.assign(new BindingError(`parameter ${parameter} ${problem}.`), { parameter });
}

function commonLength(zipped: Zipped): number {
  const [first] = Object.keys(zipped);
  const length = first === undefined ? 0 : zipped[first]?.length;
  for (const [name, items] of Object.entries(zipped)) {
    if (!Array.isArray(items)) throw refuse(name, "is not an array");
    if (items.length !== length) throw refuse(name, `has ${items.length} items, but ${first} has ${length}`);
  }
  return length!;
}

/** Encodes every item before any is sent, so that one which the binder refuses costs the server nothing. */
export function bindItems(zipped: Zipped, bind: BindItem, json: JsonCodec): Items {
  const length = commonLength(zipped);
  const items: Item[] = [];
  try {
    while (items.length < length) items.push(bind(items.length, json));
  } catch (error) {
    throw blameItem(error, items.length);
  }
  return items;
}
