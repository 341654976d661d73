// Between an interval's text and a Temporal.Duration's fields.
import { ValueError } from "../value-error.js";
import { decodeIntervalText } from "./decode-styled.js";

type Unit = `${"year" | "month" | "week" | "day" | "hour" | "minute" | `${"" | "milli" | "micro" | "nano"}second`}s`;
export type DurationFields = Readonly<Record<Unit, number>>;

export function finerThanMicroseconds(): ValueError {
  const remedy = 'Round it: value.round({ smallestUnit: "microsecond" }).';
  return new ValueError("has nanoseconds, which PostgreSQL would round", remedy);
}

export function parseInterval(text: string): Partial<DurationFields> {
  if (decodeIntervalText(text) === "") throw new ValueError("is not an interval");
  const count = (unit: RegExp): number => Number(unit.exec(text)?.[1] ?? 0);
  const [, sign = "", hours = "0", minutes = "0", seconds = "0", fraction = ""] =
    /(-?)(\d+):(\d\d):(\d\d)(?:\.(\d{1,6}))?$/.exec(text) ?? [];
  const digits = fraction.padEnd(6, "0");
  const signed = (part: string): number => Number(sign + part) || 0;
  const fields = {
    years: count(/(\S+) year/),
    months: count(/(\S+) mon/),
    days: count(/(\S+) day/),
    hours: signed(hours),
    minutes: signed(minutes),
    seconds: signed(seconds),
    milliseconds: signed(digits.slice(0, 3)),
    microseconds: signed(digits.slice(3)),
  };
  const values = Object.values(fields);
  if (values.some((value) => value < 0) && values.some((value) => value > 0)) {
    const remedy = "Select justify_interval(…), or declare it as string.";
    throw new ValueError("has both positive and negative parts, which a Temporal.Duration cannot hold", remedy);
  }
  return fields;
}

/** ISO 8601 with a sign on each part, which every IntervalStyle reads alike. */
export function spellInterval(duration: DurationFields): string {
  const size = (unit: Unit): bigint => BigInt(Math.abs(duration[unit]));
  if (size("nanoseconds") % 1000n !== 0n) throw finerThanMicroseconds();
  const months = size("years") * 12n + size("months");
  const days = size("weeks") * 7n + size("days");
  const seconds = (size("hours") * 60n + size("minutes")) * 60n + size("seconds");
  const time = (seconds * 1000n + size("milliseconds")) * 1000n + size("microseconds") + size("nanoseconds") / 1000n;
  if (months >= 2n ** 31n || days >= 2n ** 31n || time >= 2n ** 63n - 1n) {
    throw new ValueError("is beyond the range of an interval");
  }
  const sign = (duration as DurationFields & { sign: number }).sign < 0 ? "-" : "";
  const rest = time % 3_600_000_000n;
  const fraction = String(rest % 1_000_000n).padStart(6, "0");
  return `P${sign}${months}M${sign}${days}DT${sign}${time / 3_600_000_000n}H${sign}${rest / 1_000_000n}.${fraction}S`;
}
