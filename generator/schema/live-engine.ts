import pg from "pg";
import type { Engine, Refusal } from "./engine.js";
import { connect } from "./live/connection.js";
import { type Query, requestDescription } from "./live/describe-request.js";
import { serverTooOld } from "./live/problems.js";
import { searchPathValue, toRefusal } from "./protocol.js";

const oldestVersion = 15;

/** SQLSTATEs that tell of the server's state, not of the statement: connection, resources, shutdown and locks. */
const serverTrouble = /^(?:08|53|57|58|40P01|55P03)/;

/** Describes against a running server. Aborting `signal` cuts the connection, also while it is being made. */
export async function openLiveEngine(
  url: string,
  searchPath?: readonly string[],
  signal?: AbortSignal,
): Promise<Engine> {
  const connection = await connect(url.trim(), signal);
  const setup = transactionSetup(searchPath);
  const engine: Engine = {
    describe: (sql) => connection.enqueue((client) => requestDescription(client, setup, sql).catch(refusalOf)),
    query: (sql, values = []) =>
      connection.enqueue((client) => read(client, setup, { text: sql, values: [...values] })),
    close: () => connection.close(),
  };
  try {
    const [server] = await engine.query<{ version: string }>("select current_setting('server_version') as version");
    if (parseInt(server!.version) < oldestVersion) throw serverTooOld(connection.name, server!.version);
    return engine;
  } catch (error) {
    await engine.close();
    throw error;
  }
}

/** Settings last for one transaction: behind a pooler, a session's would go on to the application's next query. */
function transactionSetup(searchPath: readonly string[] | undefined): Query {
  const settings = Object.entries({
    transaction_read_only: "on",
    lock_timeout: "10s",
    ...(searchPath && { search_path: searchPathValue(searchPath) }),
  });
  const calls = settings.map(([name], index) => `pg_catalog.set_config('${name}', $${index + 1}, true)`);
  return { text: `select ${calls.join(", ")}`, values: settings.map(([, value]) => value) };
}

async function read<Row>(client: pg.Client, setup: Query, query: Query): Promise<Row[]> {
  await client.query("begin read only");
  try {
    await client.query(setup);
    return (await client.query(query)).rows as Row[];
  } finally {
    await client.query("rollback");
  }
}

function refusalOf(error: unknown): Refusal {
  if (error instanceof pg.DatabaseError && !serverTrouble.test(error.code ?? "")) return toRefusal(error);
  throw error;
}
