import { SchemaDriftError } from "../errors.js";
import { type DriverError, isDriverError } from "../connection/driver-error.js";
import type { Link, Request } from "../connection/connection.js";
import { distrust, distrustAll } from "../connection/prepared-statements.js";
import type { Reply } from "../connection/reply.js";

const OUT_OF_RANGE = "22003";
/** There is no statement of that name, or there is one already. */
const WRONG_NAME = /^(26000|42P05)$/;
/** The parameters' types no longer fit a column or an operator, or have been dropped. */
const WRONG_TYPES = /^(42804|42883|XX000)$/;
/** The context of an error in reading a parameter: `unnamed portal parameter $1`, in any language. */
const IN_PARAMETER = /^[^"\n]*\$\d/;

function isStale({ code = "", message, routine, where }: DriverError, keptTypes: boolean): boolean {
  // An error with a context comes from inside a function, and has nothing to do with how the statement was prepared.
  if (where) return false;
  if (WRONG_NAME.test(code)) return message.includes("sqlmap_");
  return code === "0A000" ? routine === "RevalidateCachedQuery" : keptTypes && WRONG_TYPES.test(code);
}

/**
 * Whether a failed statement deserves a second try, prepared anew. The server refused it in each such case, so it has
 * written nothing. A transaction cannot go on after an error, nor can a connection that was just lost, so there this
 * throws.
 */
export function shouldPrepareAgain(link: Link, { parameters }: Request, { error, reused }: Reply): boolean {
  if (!isDriverError(error)) return false;
  const stale = isStale(error, !!reused && parameters.length > 0);
  // Either the value is bad, or the parameter has kept the type that its column used to have.
  const refusedValue = reused && error.code?.startsWith("22") && IN_PARAMETER.test(error.where ?? "");
  if (!stale && !refusedValue) return false;

  const stuck = link.inTransaction || link.broken;
  const drifted = stuck && (stale || error.code === OUT_OF_RANGE);
  if (stale || drifted) distrustAll();
  else distrust(reused!);
  if (!drifted) return !stuck;
  const problem = stale
    ? "is out of date, or lost (behind a pooler, set prepare: false)"
    : "found a value out of range";
  // The server's message for a refused value quotes it.
  throw new SchemaDriftError(
    `its prepared statement ${problem}. Run it again, or give its transaction retries.`,
    stale ? { cause: error } : undefined,
  );
}
