import type { Artist } from "./music.js";

export interface Event {
  id: number;
  name: string;
  amount: number;
  at: Date;
}

export interface BulkDao {
  /** @SqlBatch insert into event values (:id, :name, :amount, :at) */
  insert(events: Event[]): Promise<void>;
  /** @SqlCopy("event") */
  load(events: Event[]): Promise<void>;
  /** @SqlQuery({ file: "./series.sql" }) */
  catalogue(rows: number): Promise<Artist[]>;
  /** @SqlQuery select id, 'event ' || id as name, id % 100 as amount, now() as at from (select generate_series(1, :rows::int) as id) ids */
  events(rows: number): AsyncIterable<Event>;
}
