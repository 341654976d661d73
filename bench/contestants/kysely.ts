import { CompiledQuery, Kysely, PostgresDialect } from "kysely";
import { jsonArrayFrom } from "kysely/helpers/postgres";
import { reviveDates } from "./by-hand.js";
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
  const ofPost = (query, table, columns) =>
    jsonArrayFrom(query.selectFrom(table).select(columns).whereRef("post_id", "=", "post.id").orderBy("id"));
  const page = db
    .selectFrom("post")
    .select((query) => [
      "id",
      "title",
      "created_at as createdAt",
      ofPost(query, "comment", ["id", "body", "created_at as createdAt"]).as("comments"),
      ofPost(query, "tag", ["id", "label"]).as("tags"),
      ofPost(query, "vote", ["id", "value"]).as("votes"),
    ])
    .orderBy("id")
    .limit(50)
    .compile();
  const songs = db
    .selectFrom("song")
    .select(["id", "name", "album_id as albumId", "media_type_id as mediaTypeId", "genre_id as genreId"])
    .select(["composer", "milliseconds", "bytes", "unit_price as unitPrice"])
    .orderBy("id")
    .compile();
  const track = db.selectFrom("track").select(["id", "name", "composer", "milliseconds"]).where("id", "=", 0).compile();
  const trackOn = (executor) => async (id) =>
    (await executor.executeQuery(CompiledQuery.raw(track.sql, [id]))).rows[0] ?? null;
  const rowsOf = async (query) => (await db.executeQuery(query)).rows;
  return {
    catalogue: () => rowsOf(catalogue),
    songs: () => rowsOf(songs),
    page: async () => (await rowsOf(page)).map(reviveDates),
    track: trackOn(db),
    transaction: (work) => db.transaction().execute((tx) => work(trackOn(tx))),
    close: () => db.destroy(),
  };
}
