import { foldArtists, SQL, toSale } from "./by-hand.js";
import { openPool } from "./pool.js";

export function open(url, max) {
  const pool = openPool(url, max);
  const rowsOf = async (name, values) => (await pool.query({ name, text: SQL[name], values })).rows;
  return {
    catalogue: async () => foldArtists(await rowsOf("catalogue")),
    series: async (rows) => foldArtists(await rowsOf("series", [rows])),
    sales: async () => (await rowsOf("sales")).map(toSale),
    track: async (id) => (await rowsOf("track", [id]))[0] ?? null,
    async batch(events) {
      const client = await pool.connect();
      await client.query("begin");
      for (const { id, name, amount, at } of events) {
        await client.query({ name: "insert", text: SQL.insert, values: [id, name, amount, at] });
      }
      await client.query("commit");
      client.release();
    },
    close: () => pool.end(),
  };
}
