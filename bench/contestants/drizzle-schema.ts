import { relations } from "drizzle-orm";
import { integer, numeric, pgTable, text, timestamp } from "drizzle-orm/pg-core";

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

const song = pgTable("song", {
  id: integer().primaryKey(),
  name: text().notNull(),
  albumId: integer("album_id"),
  mediaTypeId: integer("media_type_id").notNull(),
  genreId: integer("genre_id"),
  composer: text(),
  milliseconds: integer().notNull(),
  bytes: integer(),
  unitPrice: numeric("unit_price").notNull(),
});

const createdAt = () => timestamp("created_at", { withTimezone: true }).notNull();
const post = pgTable("post", {
  id: integer().primaryKey(),
  title: text().notNull(),
  body: text().notNull(),
  createdAt: createdAt(),
});
const childOfPost = (name, columns) =>
  pgTable(name, { id: integer().primaryKey(), postId: integer("post_id").notNull(), ...columns });
const comment = childOfPost("comment", { body: text().notNull(), createdAt: createdAt() });
const tag = childOfPost("tag", { label: text().notNull() });
const vote = childOfPost("vote", { value: integer().notNull() });
const toPost = (child) =>
  relations(child, ({ one }) => ({ post: one(post, { fields: [child.postId], references: [post.id] }) }));

export const schema = {
  song,
  post,
  comment,
  tag,
  vote,
  ofPost: relations(post, ({ many }) => ({ comments: many(comment), tags: many(tag), votes: many(vote) })),
  ofComment: toPost(comment),
  ofTag: toPost(tag),
  ofVote: toPost(vote),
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
