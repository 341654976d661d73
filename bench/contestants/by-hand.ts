// The SQL and the mapping that a careful person would write, for any driver that gives rows as objects.
import { readFileSync } from "node:fs";

const read = (name) => readFileSync(new URL(`../src/${name}`, import.meta.url), "utf8");

const jsonArray = (table, columns) =>
  `(select coalesce(json_agg(child), '[]') from (select ${columns} from ${table} where post_id = p.id order by id) child)`;

export const SQL = {
  catalogue: read("catalogue.sql"),
  series: read("series.sql").replace(":rows", "$1"),
  sales: "select id, customer, city, quantity, total, sold_at from sale order by id",
  track: "select id, name, composer, milliseconds from track where id = $1",
  songs: `select id, name, album_id as "albumId", media_type_id as "mediaTypeId", genre_id as "genreId", composer,
    milliseconds, bytes, unit_price as "unitPrice" from song order by id`,
  page: `select id, title, created_at as "createdAt",
    ${jsonArray("comment", 'id, body, created_at as "createdAt"')} as comments,
    ${jsonArray("tag", "id, label")} as tags,
    ${jsonArray("vote", "id, value")} as votes
    from post p order by id limit 50`,
  insert: "insert into event values ($1, $2, $3, $4)",
};

export function foldArtists(rows) {
  const artists = new Map();
  const albums = new Map();
  for (const row of rows) {
    let artist = artists.get(row.id);
    if (!artist) artists.set(row.id, (artist = { id: row.id, name: row.name, albums: [] }));
    if (row.album$id === null) continue;
    let album = albums.get(row.album$id);
    if (!album) {
      albums.set(row.album$id, (album = { id: row.album$id, title: row.album$title, tracks: [] }));
      artist.albums.push(album);
    }
    if (row.track$id === null) continue;
    album.tracks.push({
      id: row.track$id,
      name: row.track$name,
      composer: row.track$composer,
      milliseconds: row.track$milliseconds,
    });
  }
  return [...artists.values()];
}

export function toSale(row) {
  return {
    id: row.id,
    customer: row.customer,
    city: row.city,
    quantity: row.quantity,
    total: row.total,
    soldAt: row.sold_at,
  };
}

/** JSON carries a comment's Date as a string. */
export function reviveDates(post) {
  for (const comment of post.comments) comment.createdAt = new Date(comment.createdAt);
  return post;
}
