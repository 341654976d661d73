import { eq, sql } from "drizzle-orm";
import { drizzle } from "drizzle-orm/node-postgres";
import { schema } from "./drizzle-schema.js";
import { openPool } from "./pool.js";

/** A prepared query belongs to the pool or the transaction that it was built on. */
function trackOn(db) {
  const { id, name, composer, milliseconds } = schema.track;
  const query = db
    .select({ id, name, composer, milliseconds })
    .from(schema.track)
    .where(eq(id, sql.placeholder("id")))
    .prepare("track");
  return async (id) => (await query.execute({ id }))[0] ?? null;
}

export function open(url, max) {
  const pool = openPool(url, max, { pipeline: true });
  const db = drizzle(pool, { schema });
  const orderBy = ({ id }) => id;
  const tracks = { columns: { albumId: false }, orderBy };
  const catalogue = db.query.artist
    .findMany({ orderBy, with: { albums: { columns: { artistId: false }, orderBy, with: { tracks } } } })
    .prepare("catalogue");
  const children = { columns: { postId: false }, orderBy };
  const page = db.query.post
    .findMany({
      columns: { body: false },
      orderBy,
      limit: 50,
      with: { comments: children, tags: children, votes: children },
    })
    .prepare("page");
  const songs = db.select().from(schema.song).orderBy(schema.song.id).prepare("songs");
  return {
    catalogue: () => catalogue.execute(),
    songs: () => songs.execute(),
    page: () => page.execute(),
    track: trackOn(db),
    transaction: (work) => db.transaction((tx) => work(trackOn(tx))),
    close: () => pool.end(),
  };
}
