// Generated code passes Temporal's classes in, so the runtime needs neither a polyfill nor Temporal's types.
import { ValueError } from "../value-error.js";
import { epochDays, inUtc, parseMoment } from "./calendar.js";
import { decodeDayText, decodeInstantText, decodeTimestampText, isInfinity } from "./decode-time.js";
import { type DurationFields, finerThanMicroseconds, parseInterval, spellInterval } from "./duration.js";
import { encodeDayText, encodeTimestampText } from "./encode-time.js";
import type { Encoder } from "./encode.js";
import type { TemporalName } from "./table.js";
import { wrongKind } from "./wrong-kind.js";

/** Looked up lazily, since a polyfill may install the global after generated code has loaded. */
export type TemporalClass<T> = () => { from(text: string): T } | undefined;

/** Reads the server's text, `to_json`'s, and Temporal's own. */
export function decodeTemporal<T>(name: TemporalName, temporalClass: TemporalClass<T>): (text: string) => T {
  return (text) => {
    const maker = temporalClass();
    if (!maker) throw new ValueError("needs Temporal, which this runtime lacks", "Import it from a polyfill.");
    if (isInfinity(text))
      throw new ValueError(`is infinite, which a Temporal.${name} cannot hold`, "Declare it as string.");
    const input = inputFor(name, text);
    try {
      return maker.from(input as string);
    } catch {
      // Temporal's own message holds the value, so it is not kept as the cause.
      throw new ValueError(`is beyond what a Temporal.${name} holds`, "Declare it as string.");
    }
  };
}

/** `from` would drop an offset or a time that its class has no place for, so the text's form is checked first. */
function inputFor(name: TemporalName, text: string): string | Partial<DurationFields> {
  if (name === "Duration") return /^-?P[^-]*$/.test(text) ? text : parseInterval(text);
  if (name === "PlainTime") {
    if (/^\d\d:\d\d(:\d\d(\.\d+)?)?$/.test(text)) return text;
    throw new ValueError("is not a time of day");
  }
  const [, time = text, calendar = ""] = /^(.*)(\[u-ca=[\w-]+\])$/.exec(text) ?? [];
  const moment = parseMoment(time);
  if (!moment) throw new ValueError("is not an ISO date", "If the session's DateStyle is not ISO, set it to ISO.");
  const found = moment.offset !== undefined ? "Instant" : time.includes(":") ? "PlainDateTime" : "PlainDate";
  if (found !== name) throw new ValueError(`is a Temporal.${found}, where its type wants a Temporal.${name}`);
  const respell = { Instant: decodeInstantText, PlainDateTime: decodeTimestampText, PlainDate: decodeDayText }[name];
  return respell(time) + calendar;
}

/** Goes by the tag, so that a value of any implementation will do. */
export function temporalOf(name: TemporalName, value: unknown): { toString(options?: object): string } {
  if (Object.prototype.toString.call(value) !== `[object Temporal.${name}]`)
    throw wrongKind(value, `a Temporal.${name}`);
  return value as object;
}

export function encodeTemporal(name: TemporalName): Encoder {
  return (value) => {
    const temporal = temporalOf(name, value);
    if (name === "Duration") return spellInterval(value as DurationFields);
    const text = temporal.toString({ calendarName: "never" });
    if (/\.\d{7}/.test(text)) throw finerThanMicroseconds();
    if (name === "PlainTime") return text;
    const { year, month, day } = inUtc(parseMoment(text)!);
    if (epochDays(year, month, day) < epochDays(-4713, 11, 24)) {
      throw new ValueError("is before 4714 BC, where PostgreSQL's calendar starts");
    }
    return name === "PlainDate" ? encodeDayText(text) : encodeTimestampText(text);
  };
}
