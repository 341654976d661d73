import type { Options } from "../options.js";
import { processWide } from "../process-wide.js";
import { processOptions } from "./configure.js";
import { checkOptions, mergeOptions, type Settings } from "./settings.js";
import { providerOf } from "./providers/provider-of.js";
import type { ConnectionProvider } from "./providers/provider.js";

/** A pg Pool, Client or PoolClient, a PGlite, or a Database. */
export interface Queryable {
  query(...args: never): unknown;
}

/** The session behind each Database. */
export const databaseSessions = /* @__PURE__ */ processWide(
  "sessions",
  /* @__PURE__ */ new WeakMap<Queryable, Session>(),
);

/** What a DAO or a Database holds: where its calls get connections, and their options. */
export class Session {
  readonly provider: ConnectionProvider;
  readonly options: Options;
  #mergedWith: Options | undefined;
  #merged: Settings | undefined;

  constructor(provider: ConnectionProvider, options: Options) {
    this.provider = provider;
    this.options = options;
  }

  /** Its options over those that `configure` has set by now. */
  get settings(): Settings {
    const defaults = processOptions();
    if (defaults !== this.#mergedWith)
      this.#merged = mergeOptions((this.#mergedWith = defaults), this.options) as Settings;
    return this.#merged!;
  }
}

export function openSession(db: Queryable, options?: Options): Session {
  const session = databaseSessions.get(db) ?? new Session(providerOf(db), {});
  return options ? sessionWith(session, options) : session;
}

export function sessionWith(session: Session, options: Options): Session {
  checkOptions(options);
  return new Session(session.provider, mergeOptions(session.options, options));
}
