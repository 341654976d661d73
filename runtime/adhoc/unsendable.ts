import { BindingError, SqlmapError } from "../errors.js";
import { Session } from "../execution/session.js";
import { wordsOf } from "../connection/sql-words.js";

const MAX_PARAMETERS = 65_535;

function problemOf(sql: unknown, parameters: unknown): SqlmapError | undefined {
  if (Array.isArray(parameters) && parameters.length > MAX_PARAMETERS) {
    return new BindingError(`has more than PostgreSQL's ${MAX_PARAMETERS} parameters. Pass lists as arrays.`);
  }
  // The server would wait for data for ever.
  if (typeof sql === "string" && /\bstdin\b/i.test(sql) && /^copy\b[^]*\bfrom\s+stdin\b/i.test(wordsOf(sql))) {
    return new SqlmapError("COPY FROM STDIN has no data to load here. Use @SqlCopy.");
  }
  return undefined;
}

/** For ad hoc SQL, which no build has seen: the session, or one that rejects the call if it could not be sent. */
export function refusingUnsendable(session: Session, sql: unknown, parameters: unknown): Session {
  const problem = problemOf(sql, parameters);
  if (!problem) return session;
  return new Session({ isSingle: false, acquire: () => Promise.reject(problem), release() {} }, session.options);
}
