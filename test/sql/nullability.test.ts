import { describe, expect, test } from "vitest";
import { MOVIES, useSchema } from "./support.js";

const db = useSchema(`${MOVIES}
  create materialized view frozen as select * from movie_song;
  create view named_city as select city from studio where city <> '';
  create table region (country varchar(2), code int, name text not null, primary key (country, code));
  create table shop (country varchar(2) not null, code int not null, other int not null, foreign key (country, code) references region);
  create view shop_region as select r.name from shop s left join region r on r.country = s.country and r.code = s.code;
  create table unchecked (studio_id int not null, n int);
  alter table unchecked add foreign key (studio_id) references studio not valid, add not null n not valid;
  create table event (id int not null, n int, m int) partition by list (id);
  create table event1 partition of event (n not null) for values in (1);
  create table parent (n int, not null n no inherit);
  create table child () inherits (parent);
  create table task (
    state text not null, done date, a int, b int, c int check (c is not null), made date default now(), twice int generated always as (a * 2) stored,
    check (state <> 'done' or done is not null), check (num_nonnulls(a, b) = 1)
  );
  create table stamped (at date);
  create function stamp() returns trigger language plpgsql as 'begin new.at = now(); return new; end';
  create trigger stamp before insert or update on stamped for each row execute function stamp();
  create function lax(int) returns boolean language sql as 'select $1 > 0';
  create function tight(int) returns int strict language sql as 'select $1';
`);

/** Each column as its `own`, then a letter for each join that blanks it, in order of first mention. */
async function nullability(sql) {
  const ids = [];
  const letter = ({ id }) => "ABCDEF"[ids.includes(id) ? ids.indexOf(id) : ids.push(id) - 1];
  const { columns } = await db.describe(sql);
  return columns
    .map(({ nullability: { own, nulledBy } }) => [own, nulledBy.map(letter).sort().join("")].filter(Boolean).join("/"))
    .join(" ");
}

function cases(name, rows) {
  describe(name, () => test.each(rows)("%s", async (sql, expected) => expect(await nullability(sql)).toBe(expected)));
}

const songs = "from movie m left join song s on s.movie_id = m.id";

cases("tables", [
  ["select id, code, heading from misc", "never can-be never"],
  ["select n from unchecked", "unknown"],
  ["select id, n, m from event", "never unknown can-be"],
  ["select p.n, o.n from parent p, only parent o", "unknown never"],
  ["select done, c, twice, coalesce(a, b) from task", "can-be never unknown unknown"],
  ["select done, a from task where state = 'done'", "unknown can-be"],
  ["select * from generate_series(1, 2) with ordinality, unnest(array[1])", "never never unknown"],
]);

cases("joins", [
  [`select m.id, s.id, s.seconds, s.movie_id, to_json(s) ${songs}`, "never never/A can-be/A never/A never/A"],
  ["select m.id, s.id from song s right join movie m on s.movie_id = m.id", "never never/A"],
  ["select id, m.id, s.id, s.movie_id from movie m full join song s using (id)", "never never/A never/B can-be/B"],
  ["select id, s.id from movie m left join song s using (id)", "never never/A"],
  ["select s.movie_id, s.seconds from movie m join song s on s.movie_id = m.id", "never can-be"],
  [`select s.id, t.id ${songs} left join song t on t.id = s.seconds`, "never/A never/AB"],
  [`select s.id, t.id ${songs} left join song t on t.id = m.id`, "never/A never/B"],
  [`select s.id ${songs} join song t on t.id = s.seconds`, "never"],
  [
    "select m.id, s.id from studio d left join (movie m left join song s on s.movie_id = m.id) on m.studio_id = d.id",
    "never/A never/AB",
  ],
  [
    "select m.id, s.id from studio d left join (movie m join song s on s.movie_id = m.id) on m.studio_id = d.id",
    "never/A never/A",
  ],
  ["select n, top from movie m left join lateral (select count(*) n, max(id) top from song) c on true", "never can-be"],
  ["select n from movie m left join lateral (select count(*) n from song group by name) c on true", "never/A"],
  [
    `select s.id, t.id ${songs} left join lateral (select id from song where seconds = s.id) t on true`,
    "never/A never/AB",
  ],
]);

cases("foreign keys", [
  ["select d.name, d.city from movie m left join studio d on d.id = m.studio_id", "unknown can-be"],
  ["select d.name from movie m left join studio d on d.id = m.studio_id and d.city = 'x'", "never/A"],
  ["select s.movie_id, m.name from song s left join movie m on m.id = s.movie_id", "can-be/A unknown/A"],
  ["select m.name from song s left join movie m on m.id = s.movie_id where s.movie_id is not null", "unknown"],
  [
    "select m.id, d.id from song s left join movie m on m.id = s.movie_id left join studio d on d.id = m.studio_id",
    "unknown/A unknown/A",
  ],
  ["select name from shop left join region using (country, code)", "unknown"],
  ["select name from shop_region", "unknown"],
  ["select name from shop s left join region r on r.country = s.country and r.code = s.other", "never/A"],
  ["select name from unchecked left join studio on id = studio_id", "never/A"],
  ["select d.name from (select * from movie limit 1) m left join studio d on d.id = m.studio_id", "unknown"],
  [
    "select (select name from studio where id = m.studio_id), (select name from movie where id = m.sequel_of) from movie m",
    "unknown can-be",
  ],
]);

cases("conditions", [
  [`select s.id, s.seconds ${songs} where s.name like 'a%'`, "never can-be"],
  [`select s.id, s.seconds ${songs} where s.seconds > 1 or s.name = 'a'`, "never can-be"],
  [`select s.id ${songs} where s.seconds > 1 or m.id = 1`, "never/A"],
  [`select s.id ${songs} where s.id is null`, "never/A"],
  ["select seconds from song where not (seconds is null or id = 1)", "never"],
  ["select seconds from song where seconds in (:list)", "never"],
  ["select seconds from song where seconds not in (:list)", "can-be"],
  ["select seconds from song where (:n is null or seconds = :n)", "can-be"],
  ["select seconds, movie_id from song where tight(seconds) between 1 and movie_id", "never never"],
  ["select seconds, movie_id from song where (seconds > 1) is true and (movie_id > 1) is not true", "never can-be"],
  ["select seconds, movie_id from song where seconds in (select 1) and movie_id not in (select 1)", "never can-be"],
  [`select s.id ${songs} where coalesce(s.seconds, 0) = 0 and coalesce(s.name, '') <> 'a'`, "never/A"],
  [`select s.id ${songs} where not coalesce(s.seconds > 9, false)`, "never/A"],
  [`select s.id ${songs} where coalesce(s.seconds, 0) <> 0`, "unknown"],
  ["select seconds from song where lax(seconds)", "unknown"],
  ["select seconds from song where coalesce(seconds, 0) > 1", "unknown"],
  ["select movie_id from song s where exists (select from movie where id = s.movie_id)", "unknown"],
  ["select coalesce(seconds, movie_id) from song where seconds > 0 or movie_id > 0", "unknown"],
  ["select doc ->> 'a', doc ->> 'b' from misc m where m.doc ->> 'a' = 'x'", "never unknown"],
]);

cases("expressions", [
  [
    "select 1, null, :p::int, now(), current_date, array[null], exists (select), 1 is null",
    "never can-be unknown never never never never never",
  ],
  [
    "select id + 1, id + seconds, lower(name) || '!', id::text, tight(id), tight(seconds), lax(seconds) from song",
    "never can-be never never unknown can-be unknown",
  ],
  [
    "select doc -> 'a', lower(span), array_length(array[1], 1), substring(heading from 'a'), substring(heading from 1), doc::int from misc",
    "unknown unknown unknown unknown never unknown",
  ],
  [
    "select tags || 'a'::text, code || 'a', concat(code), tags[1], (array[1])[2] from misc",
    "never can-be never can-be unknown",
  ],
  [
    "select coalesce(seconds, 0), coalesce(seconds, movie_id), greatest(seconds, id), nullif(id, 0) from song",
    "never can-be never can-be",
  ],
  [
    `select coalesce(s.seconds, s.id), coalesce(s.id, 0), coalesce(s.id, m.year), upper(s.name) ${songs}`,
    "never/A never unknown never/A",
  ],
  [
    "select case when seconds > 0 then seconds else 0 end, case when seconds is null then 0 else seconds end from song",
    "never never",
  ],
  [
    "select case when id > 0 then 1 end, case when id > 0 then 1 when id <= 0 then 2 end, case when seconds > 0 then 0 else seconds end from song",
    "can-be unknown can-be",
  ],
  [`select s.id, case when s.id is not null then json_build_object() end ${songs}`, "never/A unknown/A"],
  [
    "select seconds is not null and seconds > 0, seconds > 0 and id > 0, seconds is distinct from 1 from song",
    "never can-be never",
  ],
  [
    "select (select count(*) from song), (select id from song limit 1), (select 1), array(select 1)",
    "never can-be never never",
  ],
]);

cases("groups and windows", [
  ["select count(*), sum(id), json_agg(name), coalesce(max(id), 0) from song", "never can-be can-be never"],
  [
    "select sum(id), sum(seconds), array_agg(seconds), sum(id) filter (where id > 1), stddev(id) from song group by name",
    "never can-be never can-be unknown",
  ],
  [`select max(s.id) ${songs} group by m.id`, "never/A"],
  [`select max(s.id) ${songs} group by m.id having count(s.id) > 0`, "unknown"],
  ["select sum(seconds), movie_id from song group by movie_id having sum(seconds) > 1 and movie_id > 1", "never never"],
  ["select case when count(*) = 0 then 0 else sum(id) end from song", "unknown"],
  ["select id, name, sum(id) from song where name > '' group by id, rollup (name)", "never can-be never"],
  ["select lower(name) as n, id, sum(id) from song group by grouping sets ((n, 2), (2))", "can-be never never"],
  [
    "select coalesce(name, 'all'), case when grouping(name) = 1 then 'all' else name end, sum(id) from song group by cube (name)",
    "never unknown can-be",
  ],
  [
    "select rank() over (), lag(id) over (), lag(id, 1, 0) over (), sum(id) over (), first_value(id) over () from song",
    "never can-be never never never",
  ],
  ["select sum(id) over w from song window w as (rows between 2 preceding and 1 preceding)", "can-be"],
]);

cases("subqueries, views and set operations", [
  ["select a.id, a.song_id, a.song, b.song from movie_song a, frozen b", "never never/A never/A never/B"],
  ["select song from movie_song where song_id = 1", "never"],
  ["select city from named_city", "never"],
  ["select schemaname from pg_tables", "unknown"],
  [`with c as (select s.id, s.name ${songs}) select a.*, b.id from c a, c b`, "never/A never/A never/B"],
  ["with song as (select null::int as id) select song.id, v.song_id from song, movie_song v", "can-be never/A"],
  ["select id, id from song union select id, seconds from song", "never can-be"],
  [`select s.id, s.name ${songs} union all select song_id, song from movie_song`, "never/AB never/AB"],
  ["select id, name from song union all select null, null", "never/A never/A"],
  ["select id from (select 'a' kind, id from song union all select 'b', null) u where kind = 'a'", "unknown"],
  ["select seconds, id from song intersect select id, seconds from song", "never never"],
  ["select seconds, id from song except select id, seconds from song", "can-be never"],
  ["values (1, 1), (2, null)", "never never/A"],
  ["values (1, 1, 1), (2, null, null), (3, 3, null), (4, null, null)", "never never/A never/AB"],
  ["with recursive c(n, m) as (select 1, 1 union all select n + 1, seconds from c, song) table c", "never can-be"],
  [
    "with recursive c(a, b, d) as (select 1, 1, 1 union all select b, d, seconds from c, song) table c",
    "unknown unknown can-be",
  ],
]);

cases("RETURNING", [
  ["insert into song values (1, 2, :name) returning *", "never never never can-be"],
  ["insert into task (state, a) values ('', :a) returning a, made, done", "unknown unknown can-be"],
  [
    "insert into song (seconds) values (1) on conflict (id) do update set seconds = excluded.seconds returning seconds",
    "never",
  ],
  ["insert into song (seconds) values (1) on conflict (id) do update set name = '' returning seconds", "unknown"],
  ["insert into stamped default values returning at", "unknown"],
  ["insert into song (id) values (1) returning old.id, new.id", "never/A never"],
  ["update song set seconds = 1 where movie_id = 1 returning seconds, movie_id, old.seconds", "never never can-be"],
  [
    "update song set (seconds, movie_id) = (null, seconds) where seconds = 1 returning seconds, movie_id",
    "can-be never",
  ],
  ["delete from song where seconds = 1 returning with (new as n) seconds, n.id", "never never/A"],
  ["with gone as (delete from song returning id, seconds) table gone", "never can-be"],
  [
    "merge into song s using movie m on s.id = m.id when not matched by source then delete returning s.id, m.id",
    "never unknown",
  ],
]);

const due = "with due as (select id, name from song where seconds > 0 for update)";

cases("conditions that rule out a NULL from afar", [
  [`${due} update song s set name = '' from due where s.id = due.id returning seconds, movie_id`, "unknown can-be"],
  [`${due} update song s set name = '' from due where s.name = due.name returning seconds`, "can-be"],
  [`${due} update song s set seconds = null from due where s.id = due.id returning seconds`, "can-be"],
  [`${due} delete from song where id in (select id from due) returning seconds`, "unknown"],
  [`${due} delete from movie m using due where m.id = due.id returning year`, "can-be"],
  [
    "select nullif(id, 0), nullif(id, 2), nullif(name, '') from song where id >= 1 and name <> ''",
    "unknown can-be unknown",
  ],
  ["select nullif(id, 0) from song where id > 0 or name = ''", "can-be"],
  ["select nullif(id, 0), nullif(id - seconds, 0) from song where id >= 0 and id > seconds", "can-be unknown"],
  ["select nullif(n, 0) from (select id n from song where 0 < id) s", "unknown"],
  [
    "select sum(id) filter (where id > 0), sum(id) filter (where id > 9), max(id) filter (where name is not null) from song where id > 1 group by name",
    "unknown can-be unknown",
  ],
  [`select json_agg(s) filter (where s.id is not null) ${songs} group by m.id`, "can-be"],
]);

test("reasons name the column and the join", async () => {
  const { columns } = await db.describe(`select s.seconds + 1 ${songs}`);
  expect(columns[0].nullability).toMatchObject({
    reason: "song.seconds has no NOT NULL constraint",
    nulledBy: [{ reason: "the LEFT JOIN to song can find no row" }],
  });
});

test("conditions nested too deeply to follow leave the columns their origins", async () => {
  let value = "s.seconds";
  for (let depth = 0; depth < 40; depth++) value = `case when ${value} > 0 then 1 else 0 end`;
  const { columns } = await db.describe(`select ${value}, s.id ${songs}`);
  expect(columns[1]).toMatchObject({ items: [1], nullability: { own: "never", nulledBy: [{}] } });
});
