import type { PgConnection } from "./types.js";
import type { PgLink } from "../connection.js";

/** Call it when the statement has ended. It resolves once no request is left that could cancel a later one. */
export type Cancellation = () => Promise<void>;

/** How long a server may take to act on a cancellation before the connection is cut. */
const GRACE_MS = 5000;
const FIRST_REPEAT_MS = 100;

/** Asks the server to cancel the client's statement, again and again: it ignores a request that comes too early. */
export function cancelStatement(link: PgLink): Cancellation {
  const { client } = link;
  const giveUp = (): void => link.destroy();
  let side: PgConnection | undefined;
  let delivered: Promise<void>;
  let repeat: NodeJS.Timeout | undefined;
  let ended = false;

  const deadline = setTimeout(() => {
    ended = true;
    giveUp();
    side?.stream.destroy();
  }, GRACE_MS);

  const ask = (pause: number): void => {
    delivered = new Promise<void>((done) => {
      if (client.connection) side = sendCancelRequest(link, done);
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
function sendCancelRequest({ client, streamFactory }: PgLink, done: () => void): PgConnection {
  const { host, port, ssl, sslNegotiation } = client;
  const Connection = client.connection!.constructor as new (config: object) => PgConnection;
  const side = new Connection({ ssl, sslNegotiation, stream: streamFactory });
  const send = (): void => side.cancel(client.processID, client.secretKey);
  side.on("connect", () => {
    if (!ssl) send();
    else if (sslNegotiation !== "direct") side.requestSsl();
  });
  side.on("sslconnect", send);
  side.on("error", () => side.stream.destroy());
  side.on("end", done);
  if (host.startsWith("/")) side.connect(`${host}/.s.PGSQL.${port}`);
  else side.connect(port, host);
  return side;
}
