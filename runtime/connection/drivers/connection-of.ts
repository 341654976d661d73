import { processWide } from "../../process-wide.js";
import type { Connection } from "../connection.js";
import { FallbackConnection } from "./fallback-connection.js";
import { SocketConnection } from "./socket-connection.js";
import { canReadSocket } from "./socket-reader.js";
import type { PgClient } from "./types.js";

const connections = /* @__PURE__ */ processWide("connections", /* @__PURE__ */ new WeakMap<PgClient, Connection>());

/** The one Connection of a pg client. */
export function connectionOf(client: PgClient): Connection {
  let connection = connections.get(client);
  if (!connection)
    connections.set(client, (connection = new (canReadSocket(client) ? SocketConnection : FallbackConnection)(client)));
  return connection;
}

/** For tests: puts a client that sqlmap has not used yet on the fallback path. */
export function forceFallback(client: PgClient): void {
  connections.set(client, new FallbackConnection(client));
}
