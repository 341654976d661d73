import { Kysely, PostgresDialect } from "kysely";
import { jsonArrayFrom } from "kysely/helpers/postgres";
import { openPool } from "./pool.js";

export function open(url, max) {
  const db = new Kysely({ dialect: new PostgresDialect({ pool: openPool(url, max) }) });
  const tracks = (query) =>
    query
      .selectFrom("track")
      .select(["id", "name", "composer", "milliseconds"])
      .whereRef("album_id", "=", "album.id")
      .orderBy("id");
  const albums = (query) =>
    query
      .selectFrom("album")
      .select((inner) => ["id", "title", jsonArrayFrom(tracks(inner)).as("tracks")])
      .whereRef("artist_id", "=", "artist.id")
      .orderBy("id");
  // Kysely does not prepare statements, so compiling once is its best.
  const catalogue = db
    .selectFrom("artist")
    .select((query) => ["id", "name", jsonArrayFrom(albums(query)).as("albums")])
    .orderBy("id")
    .compile();
  return { catalogue: async () => (await db.executeQuery(catalogue)).rows, close: () => db.destroy() };
}
