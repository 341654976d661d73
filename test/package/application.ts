/** A small application that uses doc tags, decorators, a class, a fold and a mapper. */
export const APPLICATION = {
  "schema.sql": `
    create table movie (id integer primary key, name text not null, extras jsonb);
    create table song (id integer primary key, movie_id integer not null references movie, name text not null);`,
  "src/movies.ts": `
    import { Entity, OneToMany, PrimaryKey, SqlQuery, StoredAsJson } from "sqlmap";

    export interface Song {
      /** @PrimaryKey */ id: number;
      name: string;
    }

    @Entity
    export class Movie {
      @PrimaryKey id!: number;
      name!: string;
      @StoredAsJson extras!: { seen: Date } | null;
      @OneToMany("song") songs: Song[] = [];
    }

    export abstract class MovieDao {
      @SqlQuery("select m.*, s.* from movie m left join song s on s.movie_id = m.id where m.id = :id")
      find!: (id: number) => Promise<Movie>;

      /** @SqlBatch insert into movie values (:id, :name, :extras) on conflict do nothing */
      abstract add(movies: Omit<Movie, "songs">[]): Promise<void>;
    }`,
  "src/main.ts": `
    import pg from "pg";
    import { database, NoRowsError } from "sqlmap";
    import { Movie } from "./movies.js";
    import { createMovieDao } from "./movies.sqlmap.js";

    async function main(): Promise<void> {
      const pool = new pg.Pool({ connectionString: process.argv[2] });
      const movies = createMovieDao(pool);
      await movies.add([{ id: 1, name: "Help!", extras: { seen: new Date(0) } }]);
      const movie = await movies.find(1);
      const missing = await movies.find(2).catch((error: unknown) => error);
      const refused = await database(pool).execute("select 1 / 0").catch((error: unknown) => error);
      if (refused instanceof pg.DatabaseError) console.log(refused.statement);
      console.log(movie instanceof Movie, movie.name, movie.extras?.seen.getTime(), missing instanceof NoRowsError);
      await pool.end();
    }
    void main();`,
};

export const APPLICATION_OUTPUT = "execute\ntrue Help! 0 true\n";
