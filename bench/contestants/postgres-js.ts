import postgres from "postgres";
import { foldArtists, SQL, toSale } from "./by-hand.js";

export function open(url, max) {
  const sql = postgres(url, { max });
  return {
    catalogue: async () => foldArtists(await sql.unsafe(SQL.catalogue, [], { prepare: true, simple: false })),
    sales: async () =>
      Array.from(await sql`select id, customer, city, quantity, total, sold_at from sale order by id`, toSale),
    track: async (id) => (await sql`select id, name, composer, milliseconds from track where id = ${id}`)[0] ?? null,
    copy: (events) => sql`insert into event ${sql(events, "id", "name", "amount", "at")}`,
    close: () => sql.end(),
  };
}
