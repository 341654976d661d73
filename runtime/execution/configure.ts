import type { Options } from "../options.js";
import { checkOptions, mergeOptions } from "./settings.js";

let configured: Options = {};
let defaults: Options = { json: JSON };

/**
 * Sets options for the whole process, DAOs that already exist included. Options that it does not name stay as they
 * are; one that is `undefined` goes back to its default.
 */
export function configure(options: Options): void {
  checkOptions(options);
  configured = { ...configured, ...options };
  defaults = mergeOptions({ json: JSON }, configured);
}

/** A new object after each `configure`. */
export function processOptions(): Options {
  return defaults;
}
