import { randomUUID } from "node:crypto";
import pg from "pg";
import { inject } from "vitest";

async function run(url, sql) {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(sql).finally(() => client.end());
}

/** Makes a database of its own on the run's server, and returns its URL. */
export async function createDatabase(schema = "") {
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  await run(`${inject("serverUrl")}/postgres`, `create database ${name}`);
  const url = `${inject("serverUrl")}/${name}`;
  await run(url, schema);
  return url;
}
