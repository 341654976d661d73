import { AsyncLocalStorage } from "node:async_hooks";
import type { Session } from "../execution/session.js";

/** Records, for each async context, which session a DAO instance's statements run on. */
export interface AmbientSessions {
  current(instance: object): Session | undefined;
  run<T>(instance: object, session: Session, work: () => T): T;
}

let storage: AsyncLocalStorage<ReadonlyMap<object, Session>> | undefined;

/**
 * For a DAO class with `#private` members or arrow functions. Their `this` must be the instance itself, so a proxy
 * cannot carry the session. Only such classes pay for an AsyncLocalStorage.
 */
export const ambientSessions: AmbientSessions = {
  current: (instance) => storage?.getStore()?.get(instance),
  run(instance, session, work) {
    storage ??= new AsyncLocalStorage();
    return storage.run(new Map(storage.getStore()).set(instance, session), work);
  },
};
