import net from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";

/** A loopback proxy in front of a database, which can split what the server sends, and cut its connections. */
export async function startProxy(databaseUrl) {
  const target = new URL(databaseUrl);
  const sockets = new Set<net.Socket>();
  const proxy = {
    url: "",
    /** The size of the next piece of the server's bytes. */
    pieceSize: () => Infinity,
    /** Sees each chunk on its way. It returns false to drop it; `fromClient` may also return other bytes. */
    fromClient: (() => true) as (chunk: Buffer) => boolean | Buffer,
    fromServer: (() => true) as (chunk: Buffer) => boolean,
    cut: () => sockets.forEach((socket) => socket.destroy()),
    /** Cuts once this many more bytes have gone in one direction. */
    cutAfter(direction: "fromClient" | "fromServer", bytes: number) {
      proxy[direction] = (chunk) => {
        if ((bytes -= chunk.length) >= 0) return true;
        proxy[direction] = () => true;
        proxy.cut();
        return false;
      };
    },
    async stop() {
      proxy.cut();
      await new Promise((closed) => listener.close(closed));
    },
  };

  async function relay(server, client) {
    for await (const chunk of server) {
      if (!proxy.fromServer(chunk)) continue;
      for (let at = 0; at < chunk.length;) {
        client.write(chunk.subarray(at, (at += proxy.pieceSize())));
        // The reader shares this thread, and must get to read before the next piece joins this one.
        if (at < chunk.length) await nextTurn();
      }
    }
    client.end();
  }

  const listener = net.createServer({ noDelay: true }, (client) => {
    const server = net.connect({ host: target.hostname, port: Number(target.port), noDelay: true });
    for (const socket of [client, server]) {
      sockets.add(socket);
      socket.on("error", () => {}).on("close", () => sockets.delete(socket));
    }
    client.on("data", (chunk) => {
      const verdict = proxy.fromClient(chunk);
      if (verdict) server.write(verdict === true ? chunk : verdict);
    });
    client.on("close", () => server.end());
    relay(server, client).catch(() => client.destroy());
  });
  await new Promise<void>((listening) => listener.listen(0, "127.0.0.1", listening));
  proxy.url = Object.assign(new URL(databaseUrl), { port: (listener.address() as net.AddressInfo).port }).href;
  return proxy;
}
