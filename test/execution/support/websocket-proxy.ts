import { once } from "node:events";
import net from "node:net";
import { WebSocketServer } from "ws";

/** A loopback WebSocket proxy in front of one server. It ignores the address that a client asks for. */
export async function startWebSocketProxy(serverUrl) {
  const target = new URL(serverUrl);
  const listener = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  listener.on("connection", (client) => {
    const server = net.connect({ host: target.hostname, port: Number(target.port), noDelay: true });
    client.on("message", (bytes) => server.write(bytes));
    client.on("error", () => {}).on("close", () => server.destroy());
    server.on("data", (bytes) => client.send(bytes));
    server.on("error", () => {}).on("close", () => client.close());
  });
  await once(listener, "listening");
  return {
    address: `127.0.0.1:${listener.address().port}`,
    async stop() {
      for (const client of listener.clients) client.terminate();
      await new Promise((closed) => listener.close(closed));
    },
  };
}
