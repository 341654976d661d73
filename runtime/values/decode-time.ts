import { int32At, MINUS, POINT, ZERO } from "./numbers.js";
import { ValueError } from "../value-error.js";
import {
  clock,
  epochDays,
  epochMilliseconds,
  inUtc,
  type Moment,
  pad,
  parseMoment,
  SECONDS_A_DAY,
} from "./calendar.js";

export function isInfinity(text: string): boolean {
  return text === "infinity" || text === "-infinity";
}

function momentOf(text: string): Moment {
  const moment = parseMoment(text);
  if (moment) return moment;
  if (isInfinity(text)) throw new ValueError("is infinite, which a Date cannot hold", "Declare it as string.");
  throw new ValueError("is not an ISO date", "If the session's DateStyle is not ISO, set it to ISO.");
}

function dateAt(milliseconds: number): Date {
  const date = new Date(milliseconds);
  if (Number.isNaN(date.getTime())) throw new ValueError("is beyond the range of a Date", "Declare it as string.");
  return date;
}

export function decodeDate(text: string): Date {
  return dateAt(epochMilliseconds(momentOf(text), false));
}

/** As `decodeDate`, but a zoneless value is in the process's zone. */
export function decodeLocalDate(text: string): Date {
  return dateAt(epochMilliseconds(momentOf(text), true));
}

const SPACE = 32;
const PLUS = 43;

function twoDigits(bytes: Buffer, at: number): number {
  return (bytes[at]! - ZERO) * 10 + bytes[at + 1]! - ZERO;
}

/** PostgreSQL counts from 2000-01-01. */
const EPOCH_2000 = 946_684_800_000;

/** A date is 32 bits of days, and a timestamp 64 bits of microseconds. The extremes are the infinities. */
function binaryDate(bytes: Buffer, start: number, end: number): Date {
  const high = int32At(bytes, start);
  if (Math.abs(high) >= 2 ** 31 - 1) return decodeDate("infinity");
  if (end - start === 4) return dateAt(EPOCH_2000 + high * SECONDS_A_DAY * 1000);
  // 2^32 is 4,294,967 thousands and 296, which keeps every step exact.
  return dateAt(EPOCH_2000 + high * 4_294_967 + Math.floor((high * 296 + (int32At(bytes, start + 4) >>> 0)) / 1000));
}

/** Handles `2024-05-06[ 07:08:09[.123456][+02]]`, and leaves rarer spellings to the general parser. */
export function scanDate(bytes: Buffer, start: number, end: number, isBinary?: boolean): Date {
  if (isBinary) return binaryDate(bytes, start, end);
  if (end - start >= 10 && bytes[start + 4] === MINUS && bytes[start + 7] === MINUS) {
    const year = twoDigits(bytes, start) * 100 + twoDigits(bytes, start + 2);
    let seconds = epochDays(year, twoDigits(bytes, start + 5), twoDigits(bytes, start + 8)) * SECONDS_A_DAY;
    let milliseconds = 0;
    let at = start + 10;
    if (end - at >= 9 && bytes[at] === SPACE) {
      seconds += twoDigits(bytes, at + 1) * 3600 + twoDigits(bytes, at + 4) * 60 + twoDigits(bytes, at + 7);
      at += 9;
      if (at < end && bytes[at] === POINT) {
        for (let weight = 100; ++at < end && bytes[at]! >= ZERO; weight = (weight / 10) | 0) {
          milliseconds += (bytes[at]! - ZERO) * weight;
        }
      }
      if (end - at === 3 && (bytes[at] === PLUS || bytes[at] === MINUS)) {
        seconds -= (bytes[at] === PLUS ? 3600 : -3600) * twoDigits(bytes, at + 1);
        at = end;
      }
    }
    if (at === end) return new Date(seconds * 1000 + milliseconds);
  }
  return decodeDate(bytes.toString("latin1", start, end));
}

/** Years outside 0 to 9999 have a sign and six digits, as in `Date.prototype.toISOString`. */
function isoDay({ year, month, day }: Moment): string {
  const years = year >= 0 && year <= 9999 ? pad(year, 4) : (year < 0 ? "-" : "+") + pad(Math.abs(year), 6);
  return `${years}-${pad(month, 2)}-${pad(day, 2)}`;
}

function isoTimestamp(moment: Moment): string {
  return `${isoDay(moment)}T${clock(moment.seconds, moment.fraction)}`;
}

function isPlainYear(text: string): boolean {
  return text[4] === "-" && text[7] === "-" && !text.endsWith("C");
}

/** `2024-05-06`. */
export function decodeDayText(text: string): string {
  return isPlainYear(text) || isInfinity(text) ? text : isoDay(momentOf(text));
}

/** `2024-05-06T07:08:09.123456`. */
export function decodeTimestampText(text: string): string {
  if (isPlainYear(text)) return text.replace(" ", "T");
  return isInfinity(text) ? text : isoTimestamp(momentOf(text));
}

/** `2024-05-06T07:08:09.123456Z`, whatever the session's zone. */
export function decodeInstantText(text: string): string {
  if (isPlainYear(text) && text.endsWith("+00")) return `${text.slice(0, 10)}T${text.slice(11, -3)}Z`;
  return isInfinity(text) ? text : `${isoTimestamp(inUtc(momentOf(text)))}Z`;
}
