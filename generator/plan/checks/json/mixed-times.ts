import type { PlanContext } from "../../context.js";
import { timesIn } from "../../json-times.js";
import { type Problem, warning } from "../../problems/problem.js";
import type { Pair } from "./pairs.js";

/** The strings that hold a timestamp in some rows and a text or stored JSON in others, and so cannot be respelled. */
export function mixedTimes({ value, use, place, concerns }: Pair, { subject, names }: PlanContext): Problem[] {
  const paths: string[] = [];
  timesIn(value.forms, use, names, (path) => paths.push(path));
  return paths.map((path) => {
    const message = `${subject}: ${place}${path} can hold a date or a timestamp, or something else, so it keeps to_json's spelling, which heeds the session's zone.`;
    const remedy = "Declare it as Date, give the time a key of its own, or spell it in the SQL with to_char.";
    return { ...warning("SM4064", message, remedy), concerns };
  });
}
