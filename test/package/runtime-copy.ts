export const STRICTEST = {
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  noPropertyAccessFromIndexSignature: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  isolatedModules: true,
  declaration: true,
  skipLibCheck: true,
  types: ["node"],
  rootDir: "src",
  outDir: "dist",
};

export const SCHEMA = `
  create table room (id integer primary key, label text not null, hours int4range not null);
  insert into room values (1, 'Attic', '[9,17)');`;

/** An application that takes its decorators, types and errors from its own copy of the runtime. */
export const SOURCES = {
  "schema.sql": SCHEMA,
  "sqlmap.config.json": { runtime: "src/db/sqlmap" },
  "src/rooms.ts": `
    import { ColumnName, SqlQuery as Query, UseCodec, type Codec, type PgRange } from "./db/sqlmap/index.js";
    export const shout: Codec<string> = { decode: (text) => text.toUpperCase(), encode: (value) => value };
    export class Room {
      id: number = 0;
      @ColumnName("label") @UseCodec(shout) name: string = "";
    }
    export class RoomDao {
      @Query("select id, label from room where id = :id")
      get(id: number): Promise<Room> { throw new Error(String(id)); }
    }
    export interface HoursDao {
      /** @SqlQuery select hours from room */ all(): Promise<PgRange<number>[]>;
      /** @SqlUpdate insert into room values (1, 'Again', :hours) */ add(hours: PgRange<number>): Promise<void>;
    }`,
  "src/main.ts": `
    import { Pool, DatabaseError } from "pg";
    import { configure, database, NoRowsError, violationOf, type Database } from "./db/sqlmap/index.js";
    import { createHoursDao, createRoomDao } from "./rooms.sqlmap.js";
    // @ts-expect-error The copy keeps its types.
    export const mistake = (): unknown => configure({ timeoutMs: "1" });
    async function main(): Promise<void> {
      const pool = new Pool({ connectionString: process.argv[2] });
      const db: Database = database(pool);
      console.log((await db.transaction((tx) => createRoomDao(tx).get(1))).name);
      await createRoomDao(db).get(2).catch((error) => console.log(error instanceof NoRowsError && error.statement));
      const [hours] = await createHoursDao(db).all();
      await createHoursDao(db).add(hours!).catch((error) => console.log(error instanceof DatabaseError && error.statement, violationOf(error)?.kind));
      await pool.end();
    }
    void main();`,
};

export const OUTPUT = "ATTIC\nRoomDao.get\nHoursDao.add unique\n";
