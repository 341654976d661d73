import pg from "pg";
import { createBulkDao } from "../src/bulk.sqlmap.js";
import { createMusicDao } from "../src/music.sqlmap.js";

export function open(url, max) {
  const pool = new pg.Pool({ connectionString: url, max });
  const bulk = createBulkDao(pool);
  return {
    ...createMusicDao(pool),
    batch: bulk.insert,
    copy: bulk.load,
    series: bulk.catalogue,
    events: bulk.events,
    close: () => pool.end(),
  };
}
