import { createBulkDao } from "../src/bulk.sqlmap.js";
import { createMusicDao } from "../src/music.sqlmap.js";
import { createSaleDao } from "../src/sales.sqlmap.js";
import { openPool } from "./pool.js";

export function open(url, max) {
  const pool = openPool(url, max);
  const bulk = createBulkDao(pool);
  return {
    ...createMusicDao(pool),
    ...createSaleDao(pool),
    batch: bulk.insert,
    copy: bulk.load,
    series: bulk.catalogue,
    events: bulk.events,
    close: () => pool.end(),
  };
}
