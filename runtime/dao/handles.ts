import { SqlmapError } from "../errors.js";
import { openSession, type Queryable, type Session, sessionWith } from "../execution/session.js";
import type { Options } from "../options.js";

/** A DAO's session. It is kept in a WeakMap, so that the DAO has the user's members only. */
interface Handle<D> {
  session(): Session;
  /** The same DAO on another session. */
  on(session: Session): D;
}

const handles = new WeakMap<object, Handle<object>>();

export function register<D extends object>(dao: D, handle: Handle<D>): D {
  handles.set(dao, handle);
  return dao;
}

export function handleOf<D extends object>(dao: D): Handle<D> {
  const handle = handles.get(dao);
  if (handle) return handle as Handle<D>;
  throw new SqlmapError("this is not a DAO. Pass the object that a generated create function returned.");
}

export function createDao<D extends object>(
  db: Queryable,
  options: Options | undefined,
  build: (session: Session) => D,
): D {
  const on = (session: Session): D => register(build(session), { session: () => session, on });
  return on(openSession(db, options));
}

/**
 * The same DAO with other options. The original keeps its own.
 *
 * @example
 * await withOptions(movies, { timeoutMs: 500 }).find(1);
 */
export function withOptions<D extends object>(dao: D, options: Options): D {
  const handle = handleOf(dao);
  return handle.on(sessionWith(handle.session(), options));
}
