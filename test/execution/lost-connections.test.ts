// A server says why it closes a connection, even between statements. The next call's error has that code.
import { beforeAll, describe, expect, test } from "vitest";
import { createDatabase } from "../support/database.js";
import { daos, gate, schema } from "./support/bank.js";
import { poolPaths } from "./support/paths.js";

let url;
beforeAll(async () => void (url = await createDatabase(schema)));

describe.each(poolPaths)("$name", ({ connect }) => {
  function watchedPool() {
    const pool = connect(url);
    const { open, opened: closed } = gate();
    pool.db.on("connect", (client) => client.on("end", open));
    return { pool: pool.db, closed };
  }

  test.each([
    ["a statement", (tx) => daos(tx).accounts.ids()],
    ["the COMMIT", () => {}],
  ])("an idle transaction's timeout, met by %s", async (_, next) => {
    const { pool, closed } = watchedPool();
    const failure = daos(pool).db.transaction(async (tx) => {
      await tx.execute("set local idle_in_transaction_session_timeout = 20");
      await closed;
      await next(tx);
    });
    await expect(failure).rejects.toMatchObject({ code: "25P03" });
  });

  test("a backend that was ended under a checked-out client", async () => {
    const { pool, closed } = watchedPool();
    const client = await pool.connect();
    try {
      await daos(client).accounts.ids();
      await connect(url).sql("select pg_terminate_backend($1)", [client.processID]);
      await closed;
      await expect(daos(client).accounts.ids()).rejects.toMatchObject({ code: "57P01", statement: "AccountDao.ids" });
    } finally {
      client.release(true);
    }
  });
});
