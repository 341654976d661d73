import { afterAll, beforeAll } from "vitest";
import { createDescriber } from "../../generator/schema/describe.js";
import { openLiveEngine } from "../../generator/schema/live-engine.js";
import { createDatabase } from "../support/database.js";

export const MOVIES = `
  create type mood as enum ('calm', 'wild');
  create type point2 as (x int, "Y" int);
  create domain title as text not null;
  create domain year as int check (value > 1800);
  create table studio (id int primary key, name text not null, city text);
  create table movie (
    id int primary key, name text not null, year year, studio_id int not null references studio, sequel_of int references movie
  );
  create table song (id int primary key, movie_id int references movie, name text not null, seconds int);
  create table misc (
    id bigint primary key, code varchar(9), mood mood, moods mood[], tags text[], doc jsonb not null, span int4range not null,
    day date, at timestamptz, spot point2, spots point2[], heading title, token uuid, "order" int, "Größe" int
  );
  create view movie_song as select m.id, m.name, s.id as song_id, s.name as song from movie m left join song s on s.movie_id = m.id;
`;

/** A describer over a database of the test file's own. */
export function useSchema(schema) {
  const db = {
    /** The description of a statement that must be accepted. */
    async describe(sql) {
      const result = await db.describer.describe(sql);
      if (!result.ok) throw new Error(`${result.problem.message}\n${sql}`);
      return result.description;
    },
  };
  beforeAll(async () => {
    db.url = await createDatabase(schema);
    db.engine = await openLiveEngine(db.url);
    db.describer = createDescriber(db.engine);
  });
  afterAll(() => db.engine.close());
  return db;
}

export const textAt = (sql, span) => span && sql.slice(span.start, span.end);
