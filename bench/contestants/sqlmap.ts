import { database } from "sqlmap";
import { createBulkDao } from "../src/bulk.sqlmap.js";
import { createMusicDao } from "../src/music.sqlmap.js";
import { createPostDao } from "../src/posts.sqlmap.js";
import { createSaleDao } from "../src/sales.sqlmap.js";
import { createSongDao } from "../src/songs.sqlmap.js";
import { openPool } from "./pool.js";

export function open(url, max) {
  const pool = openPool(url, max);
  const bulk = createBulkDao(pool);
  const db = database(pool);
  return {
    ...createMusicDao(pool),
    ...createSaleDao(pool),
    ...createSongDao(pool),
    ...createPostDao(pool),
    transaction: (work) => db.transaction((tx) => work(createMusicDao(tx).track)),
    batch: bulk.insert,
    copy: bulk.load,
    series: bulk.catalogue,
    events: bulk.events,
    close: () => pool.end(),
  };
}

export function openNamingColumns(url, max) {
  const pool = openPool(url, max);
  return { headlines: createPostDao(pool).namedHeadlines, close: () => pool.end() };
}

export function openSharingConnections(url, max) {
  const pool = openPool(url, max);
  return { ...createMusicDao(pool, { shareConnections: true }), close: () => pool.end() };
}
