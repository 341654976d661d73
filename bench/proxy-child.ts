// Forwards a port of its own to the loopback port in its argument, holding each chunk for 1 ms.
import net from "node:net";

const DELAY_MS = 1;
const POLL_MS = 0.1;
const sleeper = new Int32Array(new SharedArrayBuffer(4));
/** In order of arrival, which is also the order in which they are due. */
const pending = [];

/** Timers count whole milliseconds and spinning would take a core, so this sleeps briefly between polls of the sockets. */
function deliver() {
  const wait = pending[0].due - performance.now();
  if (wait > 0) Atomics.wait(sleeper, 0, 0, Math.min(wait, POLL_MS));
  while (pending.length > 0 && pending[0].due <= performance.now()) pending.shift().action();
  if (pending.length > 0) setImmediate(deliver);
}

function delay(action) {
  if (pending.push({ due: performance.now() + DELAY_MS, action }) === 1) setImmediate(deliver);
}

function forward(from, to) {
  from.on("data", (chunk) => delay(() => to.write(chunk)));
  from.on("end", () => delay(() => to.end()));
  from.on("error", () => to.destroy());
}

const options = { noDelay: true, allowHalfOpen: true };
const proxy = net.createServer(options, (client) => {
  const server = net.connect({ ...options, host: "127.0.0.1", port: Number(process.argv[2]) });
  forward(client, server);
  forward(server, client);
});
proxy.listen(0, "127.0.0.1", () => process.send(proxy.address().port));
process.on("disconnect", () => process.exit());
