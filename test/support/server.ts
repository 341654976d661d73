// Starts one real PostgreSQL for the whole run.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { postgresPrograms } from "./postgres-programs.js";

export async function freePort() {
  const probe = net.createServer();
  await new Promise((listening) => probe.listen(0, "127.0.0.1", listening));
  const { port } = probe.address();
  await new Promise((closed) => probe.close(closed));
  return port;
}

/** PostgreSQL refuses to run as root. */
function serverUser() {
  const id = (flag) => Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" }));
  return process.getuid?.() === 0 ? { uid: id("-u"), gid: id("-g") } : undefined;
}

export function giveToServer(file) {
  const user = serverUser();
  if (user) fs.chownSync(file, user.uid, user.gid);
}

export async function startPostgres(settings = {}) {
  const programs = postgresPrograms();
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "sqlmap-postgres-"));
  giveToServer(folder);
  fs.writeFileSync(path.join(folder, "password"), "postgres");
  giveToServer(path.join(folder, "password"));
  const options = { ...serverUser(), cwd: folder };
  const setUp = "-D data -U postgres --auth=password --pwfile=password --encoding=UTF8 --lc-messages=C --no-sync";
  execFileSync(path.join(programs, "initdb"), setUp.split(" "), options);

  const port = await freePort();
  const address = { port, listen_addresses: "127.0.0.1", unix_socket_directories: folder };
  const flags = Object.entries({ ...address, fsync: "off", jit: "off", max_connections: 300, ...settings });
  const server = spawn(
    path.join(programs, "postgres"),
    ["-D", "data", ...flags.flatMap(([name, value]) => ["-c", `${name}=${value}`])],
    { ...options, stdio: ["ignore", "ignore", "pipe"] },
  );
  const exited = once(server, "exit").finally(() => fs.rmSync(folder, { recursive: true }));
  await new Promise((ready, failed) => {
    let log = "";
    server.stderr.on("data", function untilReady(text) {
      if (!(log += text).includes("ready to accept connections")) return;
      server.stderr.off("data", untilReady).resume();
      ready(null);
    });
    exited.then(() => failed(new Error(`PostgreSQL did not start:\n${log}`)), failed);
  });
  return {
    url: `postgres://postgres:postgres@127.0.0.1:${port}`,
    async stop() {
      server.kill("SIGINT");
      await exited;
    },
  };
}

export default async function setup(project) {
  const server = await startPostgres();
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "sqlmap-run-"));
  project.provide("serverUrl", server.url);
  project.provide("scratch", scratch);
  return () => server.stop().finally(() => fs.rmSync(scratch, { recursive: true }));
}
