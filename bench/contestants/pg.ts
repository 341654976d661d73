import { foldArtists, reviveDates, SQL, toSale } from "./by-hand.js";
import { openPool } from "./pool.js";

const trackOn = (client) => async (id) =>
  (await client.query({ name: "track", text: SQL.track, values: [id] })).rows[0] ?? null;

export function open(url, max) {
  const pool = openPool(url, max, { pipeline: true });
  const rowsOf = async (name, values) => (await pool.query({ name, text: SQL[name], values })).rows;
  return {
    catalogue: async () => foldArtists(await rowsOf("catalogue")),
    series: async (rows) => foldArtists(await rowsOf("series", [rows])),
    sales: async () => (await rowsOf("sales")).map(toSale),
    track: trackOn(pool),
    songs: () => rowsOf("songs"),
    page: async () => (await rowsOf("page")).map(reviveDates),
    async transaction(work) {
      const client = await pool.connect();
      await client.query("begin");
      const result = await work(trackOn(client));
      await client.query("commit");
      client.release();
      return result;
    },
    async batch(events) {
      const client = await pool.connect();
      await client.query("begin");
      await Promise.all(
        events.map(({ id, name, amount, at }) =>
          client.query({ name: "insert", text: SQL.insert, values: [id, name, amount, at] }),
        ),
      );
      await client.query("commit");
      client.release();
    },
    close: () => pool.end(),
  };
}

/** A pool lends each connection to one call at a time, so calls share a connection only on a client of their own. */
export async function openSharingConnection(url) {
  const pool = openPool(url, 1, { pipeline: true });
  const client = await pool.connect();
  return {
    track: trackOn(client),
    close() {
      client.release();
      return pool.end();
    },
  };
}
