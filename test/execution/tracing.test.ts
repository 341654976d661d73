// OpenTelemetry's instrumentation of pg, which wraps `client.query`.
import { createRequire } from "node:module";
import { PgInstrumentation } from "@opentelemetry/instrumentation-pg";
import { BasicTracerProvider } from "@opentelemetry/sdk-trace-base";
import { beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { createDatabase } from "../support/database.js";
import { rejection } from "../support/fixture.js";
import { collect, daos, entry, gate, RESET, schema } from "./support/bank.js";
import { poolPaths } from "./support/paths.js";
import { startProxy } from "./support/proxy.js";

let url, instrumentation;
let spans = [];
const textOf = ({ attributes }) => attributes["db.query.text"] ?? attributes["db.statement"];

beforeAll(async () => {
  url = await createDatabase(`${schema}; ${RESET}`);
  const recorder = { onStart: (span) => spans.push(span), onEnd() {} };
  instrumentation = new PgInstrumentation();
  instrumentation.setTracerProvider(new BasicTracerProvider({ spanProcessors: [recorder] }));
  // It patches pg's prototypes when pg is required, though pg has been imported already.
  createRequire(import.meta.url)("pg");
  return () => instrumentation.disable();
});
beforeEach(() => void (spans = []));

async function expectAllEnded() {
  expect(spans.filter(textOf)).not.toEqual([]);
  await expect.poll(() => spans.filter(({ ended }) => !ended).map(textOf), { interval: 5 }).toEqual([]);
}

// To add a comment to a query, the instrumentation gives pg a copy of it.
const setups = poolPaths.flatMap((path) => [false, true].map((comments) => ({ ...path, comments })));

describe.each(setups)("$name, comments: $comments", ({ connect, comments }) => {
  beforeAll(() => instrumentation.setConfig({ addSqlCommenterCommentToQueries: comments }));

  test("a statement has one span, on its first use too", async () => {
    const { accounts, probes } = daos(connect(url).db);
    await probes.echo("connect");
    spans = [];
    for (const id of [1, 2]) await accounts.balanceOf(id);
    for (const id of [1, 2]) await accounts.deposit(id, 1);
    // The fallback can ask its own questions only through `client.query`.
    const verbs = spans
      .map(textOf)
      .filter((text) => !text?.includes("pg_catalog"))
      .flatMap((text) => text?.split(" ")[0] ?? []);
    expect(verbs).toEqual(["select", "select", "update", "update"]);
    await expectAllEnded();
  });

  test("the spans of every kind of call end", async () => {
    const { db, entries, probes } = daos(connect(url).db);
    await db.transaction((tx) => daos(tx).entries.addAll([entry(1), entry(2)]));
    await entries.load([entry(3)]);
    await collect(probes.countSlowly(1500));
    await rejection(probes.failAt(2));
    await rejection(daos(db, { timeoutMs: 20 }).probes.sleep(600));
    await expectAllEnded();
  });

  test.each(["during", "before"])("spans end when the connection dies %s a statement", async (when) => {
    const proxy = await startProxy(url);
    onTestFinished(proxy.stop);
    const pool = connect(proxy.url).db;
    const closed = gate();
    pool.on("connect", (client) => client.on("end", closed.open));
    const failure = daos(pool).db.transaction(async (tx) => {
      await daos(tx).accounts.ids();
      if (when === "during") proxy.cutAfter("fromClient", 0);
      else await Promise.all([proxy.cut(), closed.opened]);
      await daos(tx).accounts.ids();
    });
    await rejection(failure);
    await expectAllEnded();
  });
});
