import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { giveToServer, startPostgres } from "../../support/server.js";

export function hasOpenssl() {
  return spawnSync("openssl", ["version"]).status === 0;
}

/** A server of its own, with a certificate that is made for this run. */
export async function startTlsServer() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "sqlmap-tls-"));
  const [key, certificate] = ["server.key", "server.crt"].map((name) => path.join(folder, name));
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=localhost";
  const names = ["-addext", "subjectAltName=IP:127.0.0.1,DNS:localhost"];
  execFileSync("openssl", [...request.split(" "), ...names, "-keyout", key, "-out", certificate], { stdio: "ignore" });
  fs.chmodSync(folder, 0o755);
  fs.chmodSync(key, 0o600);
  giveToServer(key);

  const server = await startPostgres({ ssl: "on", ssl_key_file: key, ssl_cert_file: certificate });
  return {
    url: `${server.url}/postgres`,
    certificate: fs.readFileSync(certificate, "utf8"),
    stop: () => server.stop().finally(() => fs.rmSync(folder, { recursive: true })),
  };
}
