import { expect, test } from "vitest";
import { useCases } from "./support.js";

const schema = `
  create table person (id int primary key, name text not null, handle text unique, mentor_id int references person);
  create table film (
    id int primary key, title text not null, genre text, budget int not null,
    director_id int not null references person, writer_id int references person
  );
  create table prize (id int primary key, person_id int not null references person, film_id int references film, sum int not null);
  create table review (id int primary key, film_id int not null references film, writer_id int not null references person, at int not null);
  create table role (id int primary key, film_id int not null references film, person_id int not null references person, fee int not null);
  create table credit (film_id int references film, person_id int references person, place int not null, primary key (film_id, person_id));
  create table passport (person_id int unique references person, number text not null);
  create table address (id int primary key, person_id int not null references person, city text not null, is_home boolean not null);
  create unique index on address (person_id) where is_home;
  create table shop (region int, id int, name text not null, primary key (region, id));
  create table till (id int primary key, region int not null, shop_id int not null, foreign key (region, shop_id) references shop);
  create view shop_till as select s.*, t.id as till$id from shop s left join till t on (t.region, t.shop_id) = (s.region, s.id);
  create view first_films as select p.id, f.id as film$id from person p join film f on f.director_id = p.id order by 1 limit 5;
  create view score as select p.id, count(f.id) as films, max(z.sum) as best
    from person p join film f on f.director_id = p.id join prize z on z.person_id = p.id group by p.id;
  create table team (tenant int, id int, name text not null, code text not null, primary key (tenant, id));
  create unique index on team (lower(code));
  alter table team enable row level security;
  create policy own on team using (tenant = current_setting('app.tenant')::int);
  create table rate (person_id int not null, valid daterange not null, city text not null,
    exclude using gist (int4range(person_id, person_id, '[]') with =, valid with &&));
  create function people() returns setof person language sql as 'select * from person';
`;

const shared = `
  export interface Id { /** @PrimaryKey */ id: number }
  export interface Named extends Id { name: string }
  export interface Director extends Named { /** @OneToMany("film") */ films: Id[] }
  export interface Shop extends Named { /** @OneToMany("till") */ tills: Id[] }`;

const query = (sql, type, parameters = "") => `/** @SqlQuery ${sql} */ q(${parameters}): Promise<${type}>;`;
const many = (namespace, element = "Id") => `{ /** @OneToMany("${namespace}") */ items: ${element}[] }`;
const FILMS = "left join film f on f.director_id = p.id";
const TILLS = "left join till t on t.region = s.region and t.shop_id = s.id";
const PRIZES = "left join prize z on z.person_id = p.id";
const withCity = (join) =>
  query(
    `select p.*, f.*, address.city from person p ${FILMS} ${join}`,
    "(Director & { address: { city: string } | null })[]",
  );
const withHome = (join) =>
  query(
    `select p.*, address.city from person p ${join}`,
    '(Named & { /** @OneToOne("address") */ home: { city: string } | null })[]',
  );

/** By code, each with the words that its message and remedy must have. */
const mistakes = {
  SM4040: {
    "a key narrower than the table's": [query(`select s.*, t.* from shop s ${TILLS}`, "Shop[]"), "s.region = :value"],
    "through a view": [query("select * from shop_till", "Shop[]"), "s.region"],
    "through a CTE": [query(`with s as (select * from shop) select s.*, t.* from s ${TILLS}`, "Shop[]"), "shop.region"],
    "through an update": [
      query(`with s as (update shop set name = 'x' returning *) select s.*, t.* from s ${TILLS}`, "Shop[]"),
    ],
    "in an arm of a union": [query("select * from shop_till union all select 0, 0, 'none', 0", "Shop[]")],
    "beside an anti-join": [
      query(`select s.*, t.* from shop s ${TILLS} left join shop o on o.region = s.id where o.id is null`, "Shop[]"),
    ],
    "with an optional filter": [
      query(
        `select s.*, t.* from shop s ${TILLS} where :r::int is null or s.region = :r`,
        "Shop[]",
        "r: number | null",
      ),
    ],
    "with a list": [query(`select s.*, t.* from shop s ${TILLS} where s.region in (:r)`, "Shop[]", "r: number[]")],
    "pinned only in an outer join": [query(`select s.*, t.* from shop s ${TILLS} and s.region = 1`, "Shop[]")],
    "a child's key without its link's": [
      query(
        "select f.id, p.id, r.fee as person$fee from film f join role r on r.film_id = f.id join person p on p.id = r.person_id",
        `(Id & ${many("person", "(Id & { fee: number })")})[]`,
      ),
      "r.id",
    ],
    "a nullable unique key": [
      query(
        `select p.handle, p.name, f.* from person p ${FILMS}`,
        `({ /** @PrimaryKey */ handle: string | null; name: string } & ${many("film")})[]`,
      ),
    ],
    "a list of scalars": [
      query(
        `select p.id, f.budget as t$key, f.title as t$value from person p ${FILMS}`,
        `(Id & ${many("t", "string")})[]`,
      ),
    ],
  },
  SM4041: {
    "a child's expression": [
      query(
        "select f.*, r.*, f.budget - r.fee as budget from film f join role r on r.film_id = f.id",
        `(Id & { budget: number } & ${many("role")})[]`,
      ),
      "role$budget",
    ],
    "a running total": [
      query(
        "select f.id, r.*, sum(r.fee) over (partition by f.id order by r.id) as fees from film f join role r on r.film_id = f.id",
        `(Id & { fees: number } & ${many("role")})[]`,
      ),
    ],
  },
  SM4042: {
    "no unique constraint": [withCity("left join address on address.person_id = p.id"), "address"],
    "a root that nothing is folded into": [withHome("left join address on address.person_id = p.id"), "repeat"],
    "two rows of a lateral subquery": [
      withCity("left join lateral (select * from address where person_id = p.id limit 2) address on true"),
    ],
  },
  SM4043: {
    "a root's key from its link table": [
      query(
        "select f.title, r.*, p.* from film f join role r on r.film_id = f.id join person p on p.id = r.person_id",
        `(Id & { title: string } & ${many("person")})[]`,
      ),
      "from f",
    ],
  },
  SM4044: {
    "a nullable group": [
      query(
        "select director_id as id, genre as g$genre, count(*) as g$n from film group by 1, 2",
        `(Id & ${many("g", "{ /** @PrimaryKey */ genre: string; n: number }")})[]`,
      ),
      "coalesce(film.genre",
    ],
    "a key of two tables, one of them outer-joined": [
      query(
        `select p.id, f.id as x$film, r.id as x$role from person p ${FILMS} left join role r on r.film_id = f.id`,
        `(Id & ${many("x", "{ /** @PrimaryKey */ film: number; /** @PrimaryKey */ role: number | null }")})[]`,
      ),
    ],
    "a nullable unique column": [
      query(
        "select m.id, p.handle as p$handle, p.name as p$name from person m left join person p on p.mentor_id = m.id",
        `(Id & ${many("p", "{ /** @PrimaryKey */ handle: string; name: string }")})[]`,
      ),
    ],
  },
  SM4045: { "the root's own row": [query("select * from person", `(Id & ${many("person")})[]`)] },
  SM4046: {
    "a self-join": [
      query("select person.*, p.* from person join person p on p.mentor_id = person.id", `(Id & ${many("person")})[]`),
      '@OneToMany("p")',
    ],
    "a self-join for one parent": [
      query(
        "select person.*, p.* from person join person p on p.mentor_id = person.id where person.id = 1",
        `(Id & ${many("person")})[]`,
      ),
    ],
  },
  SM4047: {
    "another foreign key": [
      query(
        "select f.*, director.* from film f join person director on director.id = f.writer_id",
        "(Id & { director: Id })[]",
      ),
      "f.director_id",
    ],
    "a child's foreign key": [
      query(
        "select f.*, r.*, writer.* from film f join review r on r.film_id = f.id join person writer on writer.id = r.writer_id",
        `(Id & { writer?: Id } & ${many("review", "(Id & { writer?: Id })")})[]`,
      ),
      "r.writer_id",
    ],
  },
  SM4048: {
    "the shallower of two namesakes": [
      query(
        `select p.*, f.*, z.* from person p ${FILMS} left join prize z on z.film_id = f.id`,
        `(Id & { /** @OneToMany("prize") */ prizes?: Id[] } & ${many("film", '(Id & { /** @OneToMany("prize") */ prizes?: Id[] })')})[]`,
      ),
      "film$prize$column",
    ],
    "the grandparent's rows": [
      query(
        `select p.*, f.*, z.* from person p ${FILMS} ${PRIZES}`,
        `(Id & ${many("film", `(Id & ${many("prize")})`)})[]`,
      ),
    ],
  },
  SM4049: {
    "a CTE": [
      query(
        `with page as (select p.*, f.id as film$id from person p ${FILMS} limit 5) select * from page`,
        "Director[]",
      ),
    ],
    "a view": [query("select * from first_films", `(Id & ${many("film")})[]`), "first_films"],
    "a page that a filter's join shortens": [
      query(
        `select p.*, f.* from (select p.* from person p join prize z on z.person_id = p.id offset 5) p ${FILMS}`,
        "Director[]",
      ),
    ],
  },
  SM4050: {
    "a subquery": [query(`select p.*, f.* from (select * from person order by name limit 5) p ${FILMS}`, "Director[]")],
    "ordered only by its children": [
      query(
        `select p.*, f.* from (select * from person order by name limit 5) p ${FILMS} order by f.title`,
        "Director[]",
      ),
    ],
    "rows that are not folded": [
      query(
        "with page as (select * from film order by title limit 5) select f.id, p.name from page f join person p on p.id = f.director_id",
        "Named[]",
      ),
    ],
  },
  SM4051: {
    "a count": [query(`select count(f.id) from person p ${FILMS} ${PRIZES} group by p.id`, "number[]"), "row of z"],
    "a sum over a CTE": [
      query(
        `with j as (select p.id, z.sum from person p ${FILMS} ${PRIZES}) select sum(sum) from j group by id`,
        "(number | null)[]",
      ),
    ],
    "a scalar subquery": [
      query(`select (select count(f.id) from person p ${FILMS} ${PRIZES} where p.id = o.id) from person o`, "number[]"),
    ],
    "a window": [query(`select count(f.id) over (partition by p.id) from person p ${FILMS} ${PRIZES}`, "number[]")],
    "a view's column": [query("select films from score", "number[]"), "score"],
    "an update": [
      `/** @SqlUpdate update person set name = n from (select p.id, string_agg(f.title, '') n from person p join film f on f.director_id = p.id ${PRIZES} group by 1) c where c.id = person.id */ q(): Promise<void>;`,
    ],
  },
};

const fine = {
  "a pinned part of the key": query(`select s.*, t.* from shop s ${TILLS} where s.region = :r`, "Shop[]", "r: number"),
  "pinned outside a view": query("select * from shop_till where region = current_setting('app.region')::int", "Shop[]"),
  "pinned through a join": query(
    "select s.*, t.* from shop s join till t on (t.region, t.shop_id) = (s.region, s.id) where t.region = 1",
    "Shop[]",
  ),
  "pinned in an update": query(
    `with s as (update shop set name = 'x' where region = 1 returning *) select s.*, t.* from s ${TILLS}`,
    "Shop[]",
  ),
  "pinned by a Map's key": `/** @KeyColumn("region") @SqlQuery select s.*, t.id as till$id from shop s ${TILLS} */ q(): Promise<Map<number, Shop[]>>;`,
  "pinned by row-level security": query("select t.*, f.* from team t, film f", "Director[]"),
  "a unique expression": query(
    "select t.code, t.name, f.* from team t, film f",
    `({ /** @PrimaryKey */ code: string; name: string } & ${many("film")})[]`,
  ),
  "an exclusion constraint": withCity(
    "left join rate address on address.person_id = p.id and address.valid @> current_date",
  ),
  "a key made of both parts": query(`select s.region * 1000 + s.id as id, s.name, t.* from shop s ${TILLS}`, "Shop[]"),
  "a link table with a key": query(
    "select f.id, p.id, c.place as person$place from film f left join credit c on c.film_id = f.id left join person p on p.id = c.person_id",
    `(Id & ${many("person", "(Id & { place: number })")})[]`,
  ),
  "a link's key with a name from beyond it": query(
    "select f.id, r.id as r$id, p.name as r$name from film f join role r on r.film_id = f.id join person p on p.id = r.person_id",
    `(Id & ${many("r", "Named")})[]`,
  ),
  "a function's rows": query(`select p.*, f.* from people() p ${FILMS}`, "Director[]"),
  "a recursive CTE": query(
    `with recursive p as (select * from person where id = 1 union all select c.* from person c join p on c.mentor_id = p.id) select p.*, f.* from p ${FILMS}`,
    "Director[]",
  ),
  "a right join": query("select p.*, f.* from film f right join person p on f.director_id = p.id", "Director[]"),
  "a total beside a fold": query(
    `select p.*, f.*, count(f.id) over (partition by p.id) as n, (select count(*) from prize where person_id = p.id) as m from person p ${FILMS}`,
    "(Director & { n: number; m: number })[]",
  ),
  "a count in groups of two tables": query(
    `select p.*, f.*, count(z.id) as n from person p ${FILMS} ${PRIZES} group by p.id, f.id`,
    "(Director & { n: number })[]",
  ),
  "a nullable unique reference": query(
    `select p.*, f.*, passport.number from person p ${FILMS} left join passport on passport.person_id = p.id`,
    "(Director & { passport: { number: string } | null })[]",
  ),
  "a partial index": withCity("left join address on address.person_id = p.id and address.is_home"),
  "one row of a lateral subquery": withCity(
    "left join lateral (select * from address where person_id = p.id order by id limit 1) address on true",
  ),
  "DISTINCT ON": withCity(
    "left join (select distinct on (person_id) * from address order by person_id, id) address on address.person_id = p.id",
  ),
  "the first by row_number": withCity(
    "left join (select *, row_number() over (partition by person_id order by id) n from address) address on address.person_id = p.id and n = 1",
  ),
  "the greatest id": withCity("left join address on address.id = (select max(id) from address where person_id = p.id)"),
  "no later row": withCity(
    "left join address on address.person_id = p.id and not exists (select from address l where l.person_id = address.person_id and l.id > address.id)",
  ),
  "no later row, by an anti-join": withCity(
    "join address on address.person_id = p.id left join address l on l.person_id = address.person_id and l.id > address.id where l.id is null",
  ),
  "a grouped subquery": withCity(
    "left join (select person_id, min(city) as city from address group by 1) address on address.person_id = p.id",
  ),
  "a child that comes first": query(
    "select person.*, m.* from person join person m on m.id = person.mentor_id where person.id = 2",
    `(Id & ${many("person")})[]`,
  ),
  "one FROM item for both": query(
    "select director_id as id, id as film$id from (select * from film limit 9) f",
    `(Id & ${many("film")})[]`,
  ),
  "an optional object from a nullable reference": query(
    "select f.id, f.writer_id as writer$id, p.name as writer$name from film f left join person p on p.id = f.writer_id",
    "(Id & { writer: Named | null })[]",
  ),
  "many-to-many beside a reference": query(
    "select f.*, p.* from film f join role r on r.film_id = f.id join person p on p.id = r.person_id",
    `(Id & ${many("person")})[]`,
  ),
  "a page of roots with a to-one join": query(
    `select x.*, r.* from (select f.id, p.name from film f join person p on p.id = f.director_id order by f.id limit 5) x left join role r on r.film_id = x.id order by x.id`,
    `(Named & ${many("role")})[]`,
  ),
  "a grouped page of roots": query(
    `select p.*, f.* from (select p.* from person p join prize z on z.person_id = p.id group by p.id limit 5) p ${FILMS}`,
    "Director[]",
  ),
  "the best three of each": query(
    "select p.*, film.* from person p left join lateral (select * from film where director_id = p.id order by budget limit 3) film on true",
    "Director[]",
  ),
  "one root from an ordered subquery": query(
    `select p.*, f.* from (select * from person order by name limit 1) p ${FILMS}`,
    "Director[]",
  ),
  "a queue": query(
    "with due as (select * from film order by id limit 5 for update skip locked) select due.id, p.name from due join person p on p.id = due.director_id",
    "Named[]",
  ),
  "one home for each root": withHome("left join address on address.person_id = p.id and address.is_home"),
  "a root repeated for each of its partners": query(
    "select p.*, address.city from person p join address on address.person_id = p.id",
    "(Named & { address: { city: string } })[]",
  ),
  "rows locked in order": query(
    "with held as (select * from film order by id for update) select held.id, p.name from held join person p on p.id = held.director_id",
    "Named[]",
  ),
  "rows written in order": query(
    "with f as (select * from film order by id), p as (update person set name = f.title from f where person.id = f.director_id returning person.*) select f.id, p.name from f join p on p.id = f.director_id",
    "Named[]",
  ),
  "a sum along a link": query(
    "select sum(f.budget) from person p join role r on r.person_id = p.id join film f on f.id = r.film_id group by p.id",
    "number[]",
  ),
  "a sum beside a grouped sibling": query(
    `select sum(f.budget) from person p ${FILMS} left join (select person_id, count(*) from prize group by 1) z on z.person_id = p.id group by p.id`,
    "(number | null)[]",
  ),
  "a count beside an anti-join": query(
    `select count(f.id) from person p ${FILMS} ${PRIZES} where z.person_id is null group by p.id`,
    "number[]",
  ),
  "a count of all, beside a to-one join": query(
    "select count(r.id) from role r join film f on f.id = r.film_id join person p on p.id = r.person_id",
    "number",
  ),
  "a view's other column": query("select best from score", "number[]"),
};

const rows = Object.entries(mistakes).flatMap(([code, cases]) =>
  Object.entries(cases).map(([name, [source, words = ""]]) => ({ code, name: `${code}: ${name}`, source, words })),
);
const suite = useCases(schema, shared, {
  ...Object.fromEntries(rows.map(({ name, source }) => [name, source])),
  ...fine,
});

test.for(rows)("$name", ({ code, name, words }) => {
  expect(suite.of(name).map((found) => [found.code, found.severity, found.message])).toEqual([
    [code, "warning", expect.any(String)],
  ]);
  const [{ message, remedy }] = suite.of(name);
  expect(`${message} ${remedy}`).toContain(words);
});

test.for(Object.keys(fine))("silent: %s", (name) => {
  expect(suite.of(name).map(({ message }) => message)).toEqual([]);
});
