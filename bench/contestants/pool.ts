import pg from "pg";

/** Without an idle timeout, as postgres.js has none by default. */
export function openPool(connectionString, max, options = {}) {
  return new pg.Pool({ connectionString, max, idleTimeoutMillis: 0, ...options });
}
