import { ValueError } from "../value-error.js";
import { clock, epochMilliseconds, inUtc, localMoment, type Moment, pad, parseMoment } from "./calendar.js";
import { isInfinity } from "./decode-time.js";
import { wrongKind } from "./wrong-kind.js";

/** Writes a Date with its offset. timestamptz uses it, and timestamp and date ignore it, so one format serves all. */
function spell({ year, month, day, seconds, fraction, offset = 0 }: Moment): string {
  const date = `${pad(year > 0 ? year : 1 - year, 4)}-${pad(month, 2)}-${pad(day, 2)}`;
  return `${date} ${clock(seconds, fraction)}${offset < 0 ? "-" : "+"}${clock(Math.abs(offset))}${year > 0 ? "" : " BC"}`;
}

export function validDate(value: unknown): Date {
  // instanceof alone would refuse the Dates of another realm, as under Jest.
  if (!(value instanceof Date) && Object.prototype.toString.call(value) !== "[object Date]")
    throw wrongKind(value, "a Date");
  if (Number.isNaN((value as Date).getTime())) throw new ValueError("is an invalid Date");
  return value as Date;
}

export function encodeDate(value: unknown): string {
  const date = validDate(value);
  const year = date.getUTCFullYear();
  if (year < 1000 || year > 9999) return spell(parseMoment(date.toISOString())!);
  // This is several times quicker than toISOString, which would be half the work of a COPY.
  const day = `${year}-${twoDigits(date.getUTCMonth() + 1)}-${twoDigits(date.getUTCDate())}`;
  const time = `${twoDigits(date.getUTCHours())}:${twoDigits(date.getUTCMinutes())}:${twoDigits(date.getUTCSeconds())}`;
  return `${day}T${time}.${pad(date.getUTCMilliseconds(), 3)}Z`;
}

function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : `${value}`;
}

/** As `encodeDate`, but a zoneless column gets what the process's clock shows. */
export function encodeLocalDate(value: unknown): string {
  const date = validDate(value);
  return spell(localMoment(date, pad(date.getMilliseconds(), 3)));
}

function encodeMoment(value: unknown, convert: (moment: Moment) => Moment): string {
  if (typeof value !== "string") throw wrongKind(value, "a string");
  if (isInfinity(value)) return value;
  // Any other spelling would be read by the session's DateStyle and zone.
  const moment = parseMoment(value);
  if (!moment) throw new ValueError("is not an ISO 8601 date or time", "Write it as 2024-05-06T07:08:09Z.");
  return spell(convert(moment));
}

function onLocalClock(moment: Moment): Moment {
  return localMoment(validDate(new Date(epochMilliseconds(moment, true))), moment.fraction);
}

/** Takes the date part of the text, and ignores any time and offset after it. */
export function encodeDayText(value: unknown): string {
  return encodeMoment(value, (moment) => ({ ...moment, seconds: 0, fraction: "" }));
}

/** For timestamp and timestamptz. The server would drop an offset for the first and guess one for the second. */
export function encodeTimestampText(value: unknown): string {
  return encodeMoment(value, inUtc);
}

export function encodeLocalTimestampText(value: unknown): string {
  return encodeMoment(value, (moment) => (moment.offset === undefined ? moment : onLocalClock(moment)));
}

export function encodeLocalInstantText(value: unknown): string {
  return encodeMoment(value, (moment) => (moment.offset === undefined ? onLocalClock(moment) : inUtc(moment)));
}
