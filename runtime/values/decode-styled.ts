// Types that are read as the server's text, and whose spelling a session can change.
import { ValueError } from "../value-error.js";

const DEFAULT_INTERVAL = /^(?:-?infinity|(?:[+-]?\d+ (?:year|mon|day)s?(?: |$))*(?:[+-]?\d{2,}:\d\d:\d\d(?:\.\d+)?)?)$/;
const ISO_BOUNDS = /^\D*(?:\d{4,}-\d\d-\d\d|$)/;

export function decodeIntervalText(text: string): string {
  if (DEFAULT_INTERVAL.test(text)) return text;
  const remedy = "Set IntervalStyle to postgres. For another style, cast the column to text or use a codec.";
  throw new ValueError("is not spelled in the default IntervalStyle", remedy);
}

/** For ranges of dates and timestamps. */
export function decodePeriodText(text: string): string {
  if (ISO_BOUNDS.test(text)) return text;
  throw new ValueError("has bounds that are not ISO dates", "Set the session's DateStyle to ISO.");
}
