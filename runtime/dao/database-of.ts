import { type Database, databaseFor } from "./database.js";
import { handleOf } from "./handles.js";

/** The Database that a DAO runs on. In a `@Transaction` method, `databaseOf(this)` is the transaction. */
export function databaseOf(dao: object): Database {
  return databaseFor(handleOf(dao).session());
}
