import net from "node:net";
import { inspect } from "node:util";
import pg from "pg";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { openLiveEngine } from "../../generator/schema/live-engine.js";
import { openSchema } from "../../generator/schema/schema.js";
import { createDatabase } from "../support/database.js";
import { diagnosticOf, project } from "./support.js";

let url;
beforeAll(async () => void (url = await createDatabase("create schema app; create table app.t (a int, b text)")));

async function open(searchPath) {
  const engine = await openLiveEngine(url, searchPath);
  onTestFinished(() => engine.close());
  return engine;
}

/** A server of the test's own, at an address that it gives. */
async function serve(onConnection) {
  const server = net.createServer((socket) => onConnection(socket.on("error", () => {})));
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  onTestFinished(() => void server.close());
  return `127.0.0.1:${server.address().port}`;
}

test("overlapping statements are described, and never run", async () => {
  const engine = await open(["app"]);
  const [insert, wrong, plain] = await Promise.all(
    ["insert into t values (1, $1) returning a", "select '😀', c from t", "delete from t"].map(engine.describe),
  );
  expect(insert).toMatchObject({ parameterTypes: [25], fields: [{ name: "a", typeId: 23, columnId: 1 }] });
  expect(wrong).toMatchObject({ ok: false, code: "42703", position: 13 });
  expect(plain).toEqual({ ok: true, parameterTypes: [], fields: [] });
  expect(await engine.query("select count(*)::int as rows from t where b = $1", ["x"])).toEqual([{ rows: 0 }]);
});

test("nothing can write", async () => {
  const engine = await open();
  expect((await diagnosticOf(() => engine.query("insert into app.t values (1)"))).message).toContain("read-only");
});

test("a live schema has no fingerprint and needs no files", async () => {
  const schema = await openSchema(project({}, { database: url }));
  onTestFinished(() => schema.close());
  expect(schema.fingerprint).toBeUndefined();
  expect((await schema.describe("select a from app.t")).ok).toBe(true);
});

test("a lost connection is a diagnostic", async () => {
  const engine = await open();
  const [{ pid }] = await engine.query("select pg_backend_pid() as pid");
  const admin = new pg.Client(url);
  await admin.connect();
  await admin.query("select pg_terminate_backend($1, 10000)", [pid]).finally(() => admin.end());
  expect((await diagnosticOf(() => engine.describe("select 1"))).code).toBe("SM5023");
  expect((await diagnosticOf(() => engine.query("select 1"))).code).toBe("SM5023");
});

test.each([
  ["SM5021", "postgres://postgres:hunter2@HOST/shop"],
  ["SM5021", "postgres://postgres:hun%74er2@HOST/hunter2"],
  ["SM5021", "postgres://postgres:a@hunter2@HOST/shop"],
  ["SM5021", "postgres://postgres:100%hunter2@HOST/shop"],
  ["SM5021", "postgres://postgres@HOST/shop?password=hunter2"],
  ["SM5020", "postgres://HOST/hunter2@HOST/shop"],
  ["SM5020", "postgres://HOST?a=hunter2@HOST/shop"],
  ["SM5020", "postgres://postgres:hunter2#@HOST/shop"],
  ["SM5020", "postgres://postgres:hunter2/shop"],
  ["SM5020", "postgres:hunter2@HOST/shop"],
  ["SM5020", "user=postgres password=hunter2"],
])("%s does not show the password of %s", async (code, pattern) => {
  const error = await openLiveEngine(pattern.replaceAll("HOST", new URL(url).host)).catch((thrown) => thrown);
  expect(error.diagnostics).toMatchObject([{ code }]);
  expect(inspect(error, { depth: null })).not.toMatch(/hunter|%74/);
});

test("a server that never answers runs into the time limit", async () => {
  const address = await serve((socket) => socket.resume());
  const { code, message } = await diagnosticOf(() =>
    openLiveEngine(`postgres://app@${address}/shop?connect_timeout=1`),
  );
  expect([code, message]).toEqual(["SM5021", `Cannot connect to the database "shop" at ${address}: timeout expired.`]);
});

test("closing cuts a connection that is still being made", async () => {
  let socket;
  const address = await serve((accepted) => (socket = accepted.resume()));
  const schema = await openSchema(project({}, { database: `postgres://app@${address}/shop?connect_timeout=0` }));
  const question = diagnosticOf(() => schema.describe("select 1"));
  await expect.poll(() => socket, { timeout: 30_000 }).toBeDefined();
  await schema.close();
  expect((await question).code).toBe("SM5021");
});

test("a server before PostgreSQL 15 is refused", async () => {
  // A proxy to the run's server, which changes the version that it reports.
  const address = await serve((socket) => {
    const upstream = net.connect(Number(new URL(url).port), "127.0.0.1").on("error", () => {});
    socket.pipe(upstream);
    upstream.on("data", (bytes) => socket.write(bytes.toString("latin1").replace(/18(?=\.\d)/g, "14"), "latin1"));
    upstream.on("end", () => socket.end());
  });
  expect((await diagnosticOf(() => openLiveEngine(url.replace(new URL(url).host, address)))).code).toBe("SM5022");
});
