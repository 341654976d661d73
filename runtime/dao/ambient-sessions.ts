import { AsyncLocalStorage } from "node:async_hooks";
import type { Session } from "../execution/session.js";
import type { AmbientSessions } from "./class-dao.js";

let storage: AsyncLocalStorage<ReadonlyMap<object, Session>> | undefined;

/**
 * For a DAO class with `#private` members or arrow functions, which work on the instance itself and no other object.
 * Only those pay for an AsyncLocalStorage.
 */
export const ambientSessions: AmbientSessions = {
  current: (instance) => storage?.getStore()?.get(instance),
  run(instance, session, work) {
    storage ??= new AsyncLocalStorage();
    return storage.run(new Map(storage.getStore()).set(instance, session), work);
  },
};
