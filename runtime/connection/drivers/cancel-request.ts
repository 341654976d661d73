import { Socket } from "node:net";
import type { ClientConnection } from "../connection.js";
import type { PgSocket } from "./types.js";

/** Call it when the statement has ended. It resolves once no request is left that could cancel a later one. */
export type StopCancelling = () => Promise<void>;

/** How long a server may take to act on a cancellation before the connection is cut. */
const GRACE_MS = 5000;
const FIRST_REPEAT_MS = 100;

/** Asks the server to cancel the client's statement, again and again: it ignores a request that comes too early. */
export function cancelStatement(connection: ClientConnection): StopCancelling {
  const { client } = connection;
  const giveUp = (): void => connection.destroy();
  let socket: PgSocket | undefined;
  let delivered: Promise<void>;
  let repeat: NodeJS.Timeout | undefined;
  let ended = false;
  const deadline = setTimeout(() => {
    ended = true;
    giveUp();
    socket?.stream.destroy();
  }, GRACE_MS);
  const ask = (pause: number): void => {
    delivered = new Promise<void>((done) => {
      if (client.connection) socket = sendCancelRequest(connection, done);
      else client.native!.cancel(done);
    })
      .catch(giveUp)
      .then(() => {
        if (!ended) repeat = setTimeout(ask, pause, pause * 2);
      });
  };
  ask(FIRST_REPEAT_MS);
  return () => {
    ended = true;
    clearTimeout(repeat);
    return delivered.then(() => clearTimeout(deadline));
  };
}

/** Uses a connection of its own, outside any pool. The server closes it once it has signalled the backend. */
function sendCancelRequest({ client, streamFactory }: ClientConnection, done: () => void): PgSocket {
  const { host, port, ssl, sslNegotiation } = client;
  const PgSocketClass = client.connection!.constructor as new (config: object) => PgSocket;
  const socket = new PgSocketClass({ ssl, sslNegotiation, stream: streamFactory });
  if (!streamFactory) aimAtPeer(socket, client.connection!, host, !!ssl);
  const send = (): void => socket.cancel(client.processID, client.secretKey);
  socket.on("connect", () => {
    if (!ssl) send();
    else if (sslNegotiation !== "direct") socket.requestSsl();
  });
  socket.on("sslconnect", send);
  socket.on("error", () => socket.stream.destroy());
  socket.on("end", done);
  if (host.startsWith("/")) socket.connect(`${host}/.s.PGSQL.${port}`);
  else socket.connect(port, host);
  return socket;
}

/**
 * A Client does not keep its `stream` option, which may have led elsewhere than to its host. So the request goes to
 * the address that the client's socket really has. If that is unknown this throws, and the connection is cut instead.
 */
function aimAtPeer({ stream }: PgSocket, own: PgSocket, host: string, usesSsl: boolean): void {
  // A driver with a socket of its own, such as Neon's, knows the way.
  if (!(stream instanceof Socket)) return;
  const { remoteAddress, remotePort, encrypted = false } = own.stream as Socket & { encrypted?: boolean };
  if (!remoteAddress && host.startsWith("/")) return;
  if (!remoteAddress || encrypted !== usesSsl) throw new Error("There is no way to reach the server.");
  const connect = stream.connect.bind(stream);
  stream.connect = () => connect(remotePort!, remoteAddress);
}
