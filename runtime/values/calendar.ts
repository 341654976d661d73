/** A date and time as it is written, on the proleptic Gregorian calendar. The year 0 is 1 BC. */
export interface Moment {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  /** Since midnight. */
  readonly seconds: number;
  /** The digits after the decimal point. */
  readonly fraction: string;
  /** Seconds east of UTC; undefined if zoneless. */
  readonly offset: number | undefined;
}

export const SECONDS_A_DAY = 86_400;
const DAYS_IN_400_YEARS = 146_097;

// ISO 8601, and PostgreSQL's ISO style, which has a space, seconds in offsets and " BC".
const MOMENT =
  /^([+-]\d{6,7}|\d{4,7})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)?(Z|[+-]\d\d(?::?\d\d){0,2})?( BC)?$/i;

export function parseMoment(text: string): Moment | undefined {
  const parts = MOMENT.exec(text);
  if (!parts) return undefined;
  const [, years, month, day, hours = 0, minutes = 0, seconds = 0, fraction = "", zone, era] = parts;
  const moment: Moment = {
    year: era ? 1 - Number(years) : Number(years),
    month: Number(month),
    day: Number(day),
    seconds: Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds),
    fraction,
    offset: zone === undefined ? undefined : offsetSeconds(zone),
  };
  const isReal = isRealDay(moment) && Number(minutes) < 60 && Number(seconds) <= 60 && moment.seconds <= SECONDS_A_DAY;
  return isReal ? moment : undefined;
}

function offsetSeconds(zone: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = zone.match(/\d\d/g)?.map(Number) ?? [];
  return (zone.startsWith("-") ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds);
}

function isRealDay({ year, month, day }: Moment): boolean {
  return month >= 1 && month <= 12 && day >= 1 && epochDays(year, month, day) < epochDays(year, month + 1, 1);
}

/** Days since 1970-01-01. Years are counted from March, so that a leap day ends one. */
export function epochDays(year: number, month: number, day: number): number {
  const years = month > 2 ? year : year - 1;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  const sinceMarch = Math.floor((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5);
  return years * 365 + leapDays + sinceMarch + day - 719_469;
}

/** The same instant, written in UTC. PostgreSQL's years go past `Date`'s, so whole calendar cycles are set aside. */
export function inUtc(moment: Moment): Moment {
  if (!moment.offset) return { ...moment, offset: 0 };
  const seconds = moment.seconds - moment.offset;
  const carry = Math.floor(seconds / SECONDS_A_DAY);
  const days = epochDays(moment.year, moment.month, moment.day) + carry;
  const cycles = Math.floor(days / DAYS_IN_400_YEARS);
  const date = new Date((days - cycles * DAYS_IN_400_YEARS) * SECONDS_A_DAY * 1000);
  return {
    year: date.getUTCFullYear() + cycles * 400,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    seconds: seconds - carry * SECONDS_A_DAY,
    fraction: moment.fraction,
    offset: 0,
  };
}

/** Milliseconds since 1970, with a zoneless moment in UTC or in the process's zone. */
export function epochMilliseconds(moment: Moment, local: boolean): number {
  const milliseconds = Number(moment.fraction.slice(0, 3).padEnd(3, "0"));
  if (local && moment.offset === undefined) {
    // No daylight saving change falls at noon. The setters, unlike the constructor, accept years below 100.
    const date = new Date(2000, 0, 1, 12);
    date.setFullYear(moment.year, moment.month - 1, moment.day);
    return date.setHours(0, 0, moment.seconds, milliseconds);
  }
  const days = epochDays(moment.year, moment.month, moment.day);
  return (days * SECONDS_A_DAY + moment.seconds - (moment.offset ?? 0)) * 1000 + milliseconds;
}

/** An instant's date and time in the process's time zone. */
export function localMoment(date: Date, fraction: string): Moment {
  const [year, month, day] = [date.getFullYear(), date.getMonth() + 1, date.getDate()];
  const seconds = date.getHours() * 3600 + date.getMinutes() * 60 + date.getSeconds();
  // getTimezoneOffset drops the seconds that zones had before standard time.
  const offset = epochDays(year, month, day) * SECONDS_A_DAY + seconds - Math.floor(date.getTime() / 1000);
  return { year, month, day, seconds, fraction, offset };
}

export function pad(value: number, digits: number): string {
  return String(value).padStart(digits, "0");
}

export function clock(seconds: number, fraction = ""): string {
  const time = `${pad(Math.floor(seconds / 3600), 2)}:${pad(Math.floor(seconds / 60) % 60, 2)}:${pad(seconds % 60, 2)}`;
  return fraction ? `${time}.${fraction}` : time;
}
