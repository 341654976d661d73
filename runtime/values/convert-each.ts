import { within } from "../value-error.js";

/** Converts items, and adds the index to the path of an error. */
export function convertEach<Item, T>(items: Iterable<Item>, convert: (item: Item) => T): T[] {
  return Array.from(items, (item, index) => {
    try {
      return convert(item);
    } catch (error) {
      throw within(index, error);
    }
  });
}
