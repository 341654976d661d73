import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { freePort } from "../../support/server.js";

// Debian puts it in a folder that only root has on its PATH.
const env = { ...process.env, PATH: `${process.env.PATH}${path.delimiter}/usr/sbin` };

/** It has had prepared statements since 1.21. */
export function hasPgBouncer({ prepare = false } = {}) {
  const version = /PgBouncer (\d+)\.(\d+)/.exec(
    spawnSync("pgbouncer", ["--version"], { env, encoding: "utf8" }).stdout,
  );
  return version !== null && (!prepare || Number(version[1]) > 1 || Number(version[2]) >= 21);
}

/** Starts a PgBouncer in transaction mode, on loopback, in front of one database. */
export async function startPgBouncer(databaseUrl, { prepare = false } = {}) {
  const target = new URL(databaseUrl);
  const port = await freePort();
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "sqlmap-pgbouncer-"));
  const config = path.join(folder, "pgbouncer.ini");
  const login = `user=${target.username} password=${target.password}`;
  const lines = [
    "[databases]",
    `bank = host=${target.hostname} port=${target.port} dbname=${target.pathname.slice(1)} ${login}`,
    "[pgbouncer]",
    "listen_addr = 127.0.0.1",
    `listen_port = ${port}`,
    "unix_socket_dir =",
    "auth_type = any",
    "pool_mode = transaction",
    // Clients then really do move between server connections.
    "server_round_robin = 1",
    ...(hasPgBouncer({ prepare: true }) ? [`max_prepared_statements = ${prepare ? 200 : 0}`] : []),
  ];
  fs.writeFileSync(config, `${lines.join("\n")}\n`);
  fs.chmodSync(folder, 0o755);

  const user = process.getuid?.() === 0 ? ["--user", "nobody"] : [];
  const child = spawn("pgbouncer", [...user, config], { env, stdio: ["ignore", "ignore", "pipe"] });
  const exited = once(child, "exit");
  let log = "";
  await new Promise((ready, failed) => {
    child.stderr.on("data", (text) => (log += text).includes("process up") && ready(null));
    exited.then(() => failed(new Error(`PgBouncer did not start:\n${log}`)), failed);
  });
  return {
    url: `postgres://${target.username}@127.0.0.1:${port}/bank`,
    async stop() {
      child.kill("SIGKILL");
      await exited;
      fs.rmSync(folder, { recursive: true });
    },
  };
}
