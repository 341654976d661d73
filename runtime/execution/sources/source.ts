import type { Statement } from "../../statement.js";
import type { Link } from "../../connection/connection.js";
import type { Watch } from "../../connection/cancellation.js";
import type { Lane } from "../convoy.js";

/** Where a call gets a connection to itself: a pool, a single connection, or a transaction. */
export interface Source {
  /** Its only connection. A pool has none: each call may get another, which is in no transaction. */
  readonly link?: Link;
  /** Whoever holds its connection keeps everyone else waiting. */
  readonly single: boolean;
  /** Throws for a caller that must not be served, or would wait for ever. */
  guard?: (() => void) | undefined;
  /** Where waiting calls of the statement may share a round trip, if they may. */
  laneOf?(statement: Statement): Lane | undefined;
  acquire(): Link | Promise<Link>;
  release(link: Link): void;
}

/** Takes a connection, at once where one is free, so that calls keep their order with the driver's own. */
export function acquire(source: Source, watch: Watch | undefined): Link | Promise<Link> {
  source.guard?.();
  watch?.throwIfFired();
  const turn = source.acquire();
  if (!watch || !(turn instanceof Promise)) return turn;
  return new Promise((resolve, reject) => {
    watch.onFire = () => reject(watch.reason);
    turn.then((link) => (watch.fired ? source.release(link) : resolve(link)), reject);
  });
}
