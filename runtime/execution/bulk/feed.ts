import type { Writable } from "node:stream";
import type { ByteLink } from "../../connection/wire-connection.js";
import { SocketLink } from "../../connection/drivers/socket-connection.js";
import type { Reply } from "../../connection/reply.js";
import type { Watch } from "../../connection/cancellation.js";

/** Writes a long request piece by piece. `write` resolves when there is room for more. It never rejects. */
export type Feed = (write: (bytes: Buffer) => Promise<void>) => Promise<void>;

/** An exchange whose request is made as it is sent. PGlite gets it in one piece. */
export async function exchangeFed(
  link: ByteLink,
  sql: string,
  feed: Feed,
  reply: Reply,
  watch: Watch | undefined,
): Promise<void> {
  if (link instanceof SocketLink)
    return link.exchange(sql, (socket) => void feed((bytes) => write(socket, bytes)), reply, watch);
  const pieces: Buffer[] = [];
  await feed(async (bytes) => void pieces.push(bytes));
  return link.exchange(sql, Buffer.concat(pieces), reply, watch);
}

function write(socket: Writable, bytes: Buffer): Promise<void> {
  return new Promise((written) => socket.write(bytes, () => written()));
}
