// A TCP proxy that adds 1 ms each way. It has a process of its own, so that its work is not counted as a client's.
import { fork } from "node:child_process";
import { once } from "node:events";

export async function startProxy(serverUrl) {
  const url = new URL(serverUrl);
  const child = fork(new URL("proxy-child.ts", import.meta.url), [url.port]);
  [url.port] = await once(child, "message");
  return { url: url.href, stop: () => child.kill() };
}
