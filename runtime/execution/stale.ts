import { SchemaDriftError } from "../errors.js";
import { type DriverError, isDriverError } from "../wire/driver-error.js";
import type { Link } from "../wire/links/link.js";
import { distrust, distrustAll } from "../wire/prepared.js";
import type { Reply } from "../wire/reply.js";

const DUPLICATE_STATEMENT = "42P05";
const OUT_OF_RANGE = "22003";
/** The statement is lost; its parameters' types no longer fit a column or an operator, or have been dropped. */
const STALE = /^(26000|42804|42883|XX000)$/;
/** The context of an error in reading a parameter: `unnamed portal parameter $1`, in any language. */
const IN_PARAMETER = /^[^"\n]*\$\d/;

/** An error with a context comes from inside a function, and has nothing to do with how the statement was prepared. */
function isStale({ code = "", routine, where }: DriverError): boolean {
  return !where && (STALE.test(code) || (code === "0A000" && routine === "RevalidateCachedQuery"));
}

/**
 * Whether a failed statement deserves a second try, prepared anew. The server refused it in each such case, so it has
 * written nothing. A transaction cannot go on after an error, so there this throws.
 */
export function shouldPrepareAgain(link: Link, { error, reused }: Reply): boolean {
  if (!isDriverError(error) || link.broken) return false;
  const stale = reused ? isStale(error) : error.code === DUPLICATE_STATEMENT && !error.where;
  // Either the value is bad, or the parameter has kept the type that its column used to have.
  const refusedValue = reused && error.code?.startsWith("22") && IN_PARAMETER.test(error.where ?? "");
  if (!stale && !refusedValue) return false;

  const drifted = link.inTransaction && (stale || error.code === OUT_OF_RANGE);
  if (stale || drifted) distrustAll();
  else distrust(reused!);
  if (!drifted) return !link.inTransaction;
  throw new SchemaDriftError(
    `its prepared statement is out of date or lost (${error.code}). Run the transaction again, or give it retries. ` +
      "Behind a pooler, set prepare: false.",
    { cause: error },
  );
}
