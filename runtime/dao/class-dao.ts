import { openSession, type Queryable, type Session } from "../execution/session.js";
import type { Options } from "../options.js";
import type { AmbientSessions } from "./ambient-sessions.js";
import { register } from "./handles.js";
import { type Method, type Methods, proxyAroundThis, proxyAsThis } from "./session-proxy.js";

/** Runs a `@Transaction` method's body on the transaction's session. */
export type Transactional = (session: Session, work: (tx: Session) => unknown) => Promise<unknown>;

export interface DaoClass<D> {
  readonly base: { readonly prototype: D; readonly name: string };
  statements(session: Session): object;
  readonly transactions?: Readonly<Record<string, Transactional>>;
  /** Given where `this` must be the instance itself. */
  readonly ambient?: AmbientSessions;
  /**
   * With `ambient`: callers get a proxy, so that their calls can be told from those on `this` and stay out of its
   * transactions. Left out where the class reads `other.#field`, which fails on a proxy.
   */
  readonly outerProxy?: boolean;
}

/**
 * Makes an instance whose statements run on `db`. On another session (a transaction, or other options) it is seen
 * through a proxy, which shares its state and has that session's statements.
 */
export function createClassDao<D extends object>(
  db: Queryable,
  options: (Options & { args?: readonly unknown[] | undefined }) | undefined,
  { base, statements, transactions = {}, ambient, outerProxy }: DaoClass<D>,
): D {
  const { args = [], ...sessionOptions } = options ?? {};
  const ownSession = openSession(db, sessionOptions);
  const bodies = new Map(Object.keys(transactions).map((name) => [name, (base.prototype as Methods)[name]!]));
  const methodsBySession = new WeakMap<Session, Methods>();
  let instance: D | undefined = undefined;

  const currentSession = (): Session => (instance && ambient?.current(instance)) ?? ownSession;

  function inSession<T>(session: Session, work: () => T): T {
    return session === currentSession() ? work() : ambient!.run(instance!, session, work);
  }

  /** The statements and the `@Transaction` methods. */
  function methodsOn(session: Session): Methods {
    const methods = methodsBySession.get(session) ?? { ...statements(session), ...transactionsOn(session) };
    methodsBySession.set(session, methods);
    return methods;
  }

  function transactionsOn(session: Session): Methods {
    const wrap =
      (name: string, transactional: Transactional): Method =>
      (...values) =>
        transactional(session, (tx) => callOn(tx, bodies.get(name)!, values));
    return Object.fromEntries(Object.entries(transactions).map(([name, run]) => [name, wrap(name, run)]));
  }

  function callOn(session: Session, method: Method, values: unknown[]): unknown {
    return ambient ? inSession(session, () => method.apply(instance, values)) : method.apply(proxyOn(session), values);
  }

  function proxyOn(session: Session): D {
    // On its own session the instance has the methods already, and the application may replace them there.
    const methods = session === ownSession ? undefined : methodsOn(session);
    const proxy = ambient
      ? proxyAroundThis(instance!, (work) => inSession(session, work), methods)
      : proxyAsThis(instance!, methodsOn(session));
    return register(proxy, { session: () => session, on: proxyOn });
  }

  const names = Object.keys(methodsOn(ownSession));
  const install = (target: object, name: string): void => {
    const value: Method = (...values) => methodsOn(currentSession())[name]!(...values);
    Object.defineProperty(target, name, { value, writable: true, configurable: true, enumerable: false });
  };

  // The methods go on the prototype, so that the constructor can call them.
  const Dao = class extends (base as unknown as new (...args: unknown[]) => object) {};
  Object.defineProperty(Dao, "name", { value: base.name });
  for (const name of names) install(Dao.prototype, name);
  instance = new Dao(...args) as D;
  // A declared field hides the prototype's member. A function in such a field is a @Transaction's body.
  for (const name of names.filter((name) => Object.hasOwn(instance, name))) {
    if (bodies.has(name) && !bodies.get(name)) bodies.set(name, (instance as Methods)[name]!);
    install(instance, name);
  }
  register(instance, { session: currentSession, on: proxyOn });
  return outerProxy ? proxyOn(ownSession) : instance;
}
