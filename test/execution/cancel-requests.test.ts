// A cancel request has a connection of its own, which must reach the server and must not spoil an answer.
import { once } from "node:events";
import net from "node:net";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { createDatabase } from "../support/database.js";
import { openClient, openPool } from "../support/drivers.js";
import { rejection } from "../support/fixture.js";
import { daos, gate, RESET, schema } from "./support/bank.js";
import { poolPaths } from "./support/paths.js";
import { startProxy } from "./support/proxy.js";

const CANCEL_REQUEST_CODE = 80877102;

let admin;
beforeAll(async () => {
  admin = openPool(await createDatabase(schema));
  return admin.close;
});

const until = (sql, values) => expect.poll(() => admin.sql(sql, values), { interval: 5, timeout: 20_000 });
const waitsFor = (pid, event) =>
  until("select wait_event from pg_stat_activity where pid = $1", [pid]).toEqual([{ wait_event: event }]);

test.each(poolPaths)("$name: an answered write stands if its connection dies during the request", async (path) => {
  await admin.sql(RESET);
  const proxy = await startProxy(admin.url);
  onTestFinished(proxy.stop);
  const pool = path.connect(proxy.url);
  const [requested, died] = [gate(), gate()];
  pool.db.on("connect", (client) => client.on("end", died.open));
  const [{ pid }] = await pool.sql("select pg_backend_pid() as pid");
  // The request never arrives, so its own connection stays open.
  proxy.fromClient = (chunk) =>
    chunk.length < 8 || chunk.readInt32BE(4) !== CANCEL_REQUEST_CODE || (requested.open(), false);

  const blocker = await admin.db.connect();
  await blocker.query("begin; select from account where id = 1 for update");
  const controller = new AbortController();
  const write = Promise.allSettled([daos(pool.db, { signal: controller.signal }).accounts.deposit(1, 5)]);
  await waitsFor(pid, "transactionid");
  controller.abort();
  await requested.opened;
  await blocker.query("rollback").finally(() => blocker.release());
  await waitsFor(pid, "ClientRead");
  await admin.sql("select pg_terminate_backend($1)", [pid]);
  await died.opened;
  proxy.cut();

  expect(await admin.sql("select balance from account where id = 1")).toEqual([{ balance: 105 }]);
  expect(await write).toEqual([{ status: "fulfilled", value: { balance: 105 } }]);
});

describe.each([{}, { pipeline: true }])("a Client with pg's stream option, and %o", (config) => {
  /** Goes to the server whatever address it is given, as the socket of a tunnel or a cloud connector does. */
  function tunnel() {
    const { hostname, port } = new URL(admin.url);
    const socket = new net.Socket();
    const connect = socket.connect.bind(socket, Number(port), hostname);
    return Object.assign(socket, { connect: () => connect() });
  }

  test.each([
    ["a function", () => tunnel],
    ["a socket", tunnel],
  ])("as %s: the request goes where the socket does", async (_, stream) => {
    let strays = 0;
    const decoy = net.createServer((socket) => (strays++, socket.destroy())).listen(0, "127.0.0.1");
    await once(decoy, "listening");
    onTestFinished(() => void decoy.close());
    const configured = Object.assign(new URL(admin.url), { port: decoy.address().port }).href;
    const client = await openClient(configured, { ...config, stream: stream() });
    onTestFinished(client.close);
    const [{ pid }] = await client.sql("select pg_backend_pid() as pid");

    const controller = new AbortController();
    const failure = rejection(daos(client.db, { signal: controller.signal }).probes.sleep(600));
    await waitsFor(pid, "PgSleep");
    controller.abort();
    expect(await failure).toBe(controller.signal.reason);
    expect(strays).toBe(0);
    expect(await daos(client.db).probes.echo("alive")).toBe("alive");
  });
});
