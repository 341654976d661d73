import { openSession, type Queryable, type Session } from "../execution/session.js";
import type { Options } from "../options.js";
import { register } from "./handles.js";

export type Method = (...args: unknown[]) => unknown;
type Members = Readonly<Record<string, Method>>;

/** Runs a `@Transaction` method's body on the transaction's session. */
export type Transactional = (session: Session, work: (tx: Session) => unknown) => Promise<unknown>;

/** Carries a session along with a call, for an instance that no proxy can stand in for. */
export interface AmbientSessions {
  current(instance: object): Session | undefined;
  run<T>(instance: object, session: Session, work: () => T): T;
}

export interface DaoClass<D> {
  readonly base: { readonly prototype: D; readonly name: string };
  statements(session: Session): object;
  readonly transactions?: Readonly<Record<string, Transactional>>;
  readonly ambient?: AmbientSessions;
}

/**
 * Makes an instance whose statements run on `db`. On another session (a transaction, or other options) it is seen
 * through a proxy, which shares its state and has that session's statements.
 */
export function createClassDao<D extends object>(
  db: Queryable,
  options: (Options & { args?: readonly unknown[] | undefined }) | undefined,
  { base, statements, transactions = {}, ambient }: DaoClass<D>,
): D {
  const { args = [], ...sessionOptions } = options ?? {};
  const own = openSession(db, sessionOptions);
  const bodies = new Map(Object.keys(transactions).map((name) => [name, (base.prototype as Members)[name]!]));
  const known = new WeakMap<Session, Members>();
  let instance: D | undefined = undefined;

  function membersOn(session: Session): Members {
    const members = known.get(session) ?? { ...statements(session), ...transactionsOn(session) };
    known.set(session, members);
    return members;
  }

  function transactionsOn(session: Session): Members {
    const wrap =
      (name: string, transactional: Transactional): Method =>
      (...values) =>
        transactional(session, (tx) => callOn(tx, bodies.get(name)!, values));
    return Object.fromEntries(Object.entries(transactions).map(([name, run]) => [name, wrap(name, run)]));
  }

  function callOn(session: Session, method: Method, values: unknown[]): unknown {
    if (!ambient) return method.apply(viewOn(session), values);
    return ambient.run(instance!, session, () => method.apply(instance, values));
  }

  function viewOn(session: Session): D {
    const members = membersOn(session);
    const view = new Proxy(instance!, {
      get(target, key, receiver): unknown {
        if (Object.hasOwn(members, key)) return members[key as string];
        if (!ambient) return Reflect.get(target, key, receiver);
        const value: unknown = Reflect.get(target, key);
        const isMethod = typeof value === "function" && key !== "constructor";
        return isMethod ? (...values: unknown[]) => callOn(session, value as Method, values) : value;
      },
      set: (target, key, value) => Reflect.set(target, key, value),
    });
    return register(view, { session: () => session, on: viewOn });
  }

  const current = (): Session => (instance && ambient?.current(instance)) ?? own;
  const names = Object.keys(membersOn(own));
  const install = (target: object, name: string): void => {
    const value: Method = (...values) => membersOn(current())[name]!(...values);
    Object.defineProperty(target, name, { value, writable: true, configurable: true, enumerable: false });
  };

  // On the prototype, so that the constructor can call them.
  const Dao = class extends (base as unknown as new (...args: unknown[]) => object) {};
  Object.defineProperty(Dao, "name", { value: base.name });
  for (const name of names) install(Dao.prototype, name);
  instance = new Dao(...args) as D;
  // A declared field hides the prototype's member. A function in such a field is a @Transaction's body.
  for (const name of names.filter((name) => Object.hasOwn(instance, name))) {
    if (bodies.has(name) && !bodies.get(name)) bodies.set(name, (instance as Members)[name]!);
    install(instance, name);
  }
  return register(instance, { session: current, on: viewOn });
}
