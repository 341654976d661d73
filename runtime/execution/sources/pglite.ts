import type { Pglite } from "../../connection/drivers/types.js";
import { PgliteLink } from "../../connection/drivers/pglite-connection.js";
import type { Source } from "./source.js";

/** Takes turns under PGlite's own transaction mutex, so that the application's own calls and transactions do too. */
export function pgliteSource(db: Pglite): Source {
  const link = new PgliteLink(db);
  let unlock: () => void;
  return {
    link,
    single: true,
    async acquire() {
      await db._checkReady();
      return new Promise((resolve, reject) => {
        const hold = (): Promise<void> =>
          new Promise((done) => {
            unlock = done;
            resolve(link);
          });
        db._runExclusiveTransaction(hold).catch(reject);
      });
    },
    release: () => unlock(),
  };
}
