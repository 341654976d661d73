import { parseMoment } from "../values/calendar.js";
import { decodeDayText, decodeInstantText, decodeTimestampText } from "../values/decode-time.js";
import type { Reviver } from "./document.js";

/** Where the JSON that a statement builds has dates and timestamps that are declared `string`. */
export interface Times {
  /** The value itself, or each value of an array of any depth. */
  readonly here?: true;
  /** The keys of an object. */
  readonly keys?: true;
  /** By an object's key or an array's index. */
  readonly at?: readonly (readonly [string | number, Times])[];
  /** For the members that `at` does not list. */
  readonly others?: Times;
}

/** Rewrites the times in JSON to the format of plain columns. `to_json` uses the session's zone and writes "BC". */
export function reviveTimes<T>(times: Times, revive: Reviver<T>): Reviver<T> {
  return (value) => revive(respelled(value, times));
}

function respelled(value: unknown, times: Times | undefined): unknown {
  if (!times) return value;
  if (typeof value === "string") return times.here ? timeText(value) : value;
  const inner = (step: string | number): Times | undefined =>
    times.at?.find(([listed]) => listed === step)?.[1] ?? times.others;
  if (Array.isArray(value)) return value.map((item, index) => respelled(item, times.here ? times : inner(index)));
  // A custom parse may have made a Date.
  if (typeof value !== "object" || value === null || value instanceof Date) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [times.keys ? timeText(key) : key, respelled(item, inner(key))]),
  );
}

export function timeText(text: string): string {
  const moment = parseMoment(text);
  if (!moment) return text;
  if (moment.offset !== undefined) return decodeInstantText(text);
  return text.includes("T") ? decodeTimestampText(text) : decodeDayText(text);
}
