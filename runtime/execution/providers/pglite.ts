import { PgliteConnection } from "../../connection/drivers/pglite-connection.js";
import type { Pglite } from "../../connection/drivers/types.js";
import type { ConnectionProvider } from "./provider.js";

/** A lease holds PGlite's own transaction mutex, so that the application's calls and transactions wait in the same queue. */
export function pgliteProvider(db: Pglite): ConnectionProvider {
  const connection = new PgliteConnection(db);
  let unlock: () => void;
  return {
    connection,
    isSingle: true,
    async acquire() {
      await db._checkReady();
      return new Promise((resolve, reject) => {
        const hold = (): Promise<void> =>
          new Promise((done) => {
            unlock = done;
            resolve({ connection, endings: undefined });
          });
        db._runExclusiveTransaction(hold).catch(reject);
      });
    },
    release: () => unlock(),
  };
}
