import type { PgClient } from "./types.js";
import { FallbackLink } from "./fallback-connection.js";
import type { Link } from "../connection.js";
import { SocketLink } from "./socket-connection.js";
import { canTap } from "./socket-reader.js";

const links = /* @__PURE__ */ new WeakMap<PgClient, Link>();

/** The one link of a pg client. */
export function linkOf(client: PgClient): Link {
  let link = links.get(client);
  if (!link) links.set(client, (link = new (canTap(client) ? SocketLink : FallbackLink)(client)));
  return link;
}

/** For tests: puts a client that sqlmap has not used yet on the fallback path. */
export function forceFallback(client: PgClient): void {
  links.set(client, new FallbackLink(client));
}
