import { relations } from "drizzle-orm";
import { drizzle } from "drizzle-orm/node-postgres";
import { integer, pgTable, text } from "drizzle-orm/pg-core";
import { openPool } from "./pool.js";

const artist = pgTable("artist", { id: integer().primaryKey(), name: text().notNull() });
const album = pgTable("album", {
  id: integer().primaryKey(),
  artistId: integer("artist_id").notNull(),
  title: text().notNull(),
});
const track = pgTable("track", {
  id: integer().primaryKey(),
  albumId: integer("album_id").notNull(),
  name: text().notNull(),
  composer: text(),
  milliseconds: integer().notNull(),
});

const schema = {
  artist,
  album,
  track,
  ofArtist: relations(artist, ({ many }) => ({ albums: many(album) })),
  ofAlbum: relations(album, ({ one, many }) => ({
    artist: one(artist, { fields: [album.artistId], references: [artist.id] }),
    tracks: many(track),
  })),
  ofTrack: relations(track, ({ one }) => ({ album: one(album, { fields: [track.albumId], references: [album.id] }) })),
};

export function open(url, max) {
  const pool = openPool(url, max);
  const orderBy = ({ id }) => id;
  const tracks = { columns: { albumId: false }, orderBy };
  const catalogue = drizzle(pool, { schema })
    .query.artist.findMany({ orderBy, with: { albums: { columns: { artistId: false }, orderBy, with: { tracks } } } })
    .prepare("catalogue");
  return { catalogue: () => catalogue.execute(), close: () => pool.end() };
}
