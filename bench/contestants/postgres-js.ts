import postgres from "postgres";
import { foldArtists, reviveDates, SQL, toSale } from "./by-hand.js";

const trackOn = (sql) => async (id) =>
  (await sql`select id, name, composer, milliseconds from track where id = ${id}`)[0] ?? null;

export function open(url, max) {
  const sql = postgres(url, { max });
  const rowsOf = (name) => sql.unsafe(SQL[name], [], { prepare: true, simple: false });
  return {
    catalogue: async () => foldArtists(await rowsOf("catalogue")),
    sales: async () =>
      Array.from(await sql`select id, customer, city, quantity, total, sold_at from sale order by id`, toSale),
    track: trackOn(sql),
    songs: async () => Array.from(await rowsOf("songs")),
    page: async () => Array.from(await rowsOf("page"), reviveDates),
    transaction: (work) => sql.begin((tx) => work(trackOn(tx))),
    copy: (events) => sql`insert into event ${sql(events, "id", "name", "amount", "at")}`,
    close: () => sql.end(),
  };
}
