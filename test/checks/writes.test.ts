import { describe, expect, test } from "vitest";
import { useCases } from "./support.js";

const SCHEMA = `
  create domain coarse as timestamptz(3);
  create table pet (
    id int primary key, name text not null, tag text, size int not null default 1, doc jsonb, vet_id int,
    seen timestamptz not null default now(), fed timestamptz(3), born coarse
  );
  create table vet (id int primary key, name text not null);
  create table visit (id int primary key, pet_id int references pet, vet_id int references vet, check (num_nonnulls(pet_id, vet_id) = 1));
  create view animal as select id, name as called, tag, seen from pet;
  create view nameless as select id from pet;
  create view stray as select id, name from pet;
  alter view stray alter name set default 'stray';
  create table bill (id int primary key, code text not null, total int not null, memo text, paid int, words tsvector not null);
  create function number_bill() returns trigger language plpgsql as $$
    begin if new.total = 0 then raise 'no total'; end if; select 'B' || new.id into strict new.code; return new; end $$;
  create function note_bill() returns trigger language plpgsql as $$ begin NEW.memo := 'paid'; return new; end $$;
  create trigger a before insert on bill for each row execute function number_bill();
  create trigger b before insert on bill for each row execute function tsvector_update_trigger(words, 'pg_catalog.english', code);
  create trigger c before update of paid on bill for each row execute function note_bill();
  create table log (id int, line text not null);
  create function fill_log() returns trigger language plpgsql as $$ begin return jsonb_populate_record(new, '{"line": ""}'); end $$;
  create trigger a before insert on log for each row execute function fill_log();
`;
const SHARED = `export type Shape = { kind: "named"; name: string } | { kind: "tagged"; tag: string };`;

const NAME = "name: string | null";
const TAG = "tag: string | null";
const PATCH = "patch: { tag?: string }";
const MERGE = "merge into pet p using (select :id::int id, :x::text x) s on p.id = s.id when";

/** The codes, the SQL, the parameters, and the result unless it is void. */
const CASES = [
  ["SM3020", "insert into pet (id, name) values (1, 'a'), (2, lower(:name))", NAME],
  ["SM3020", "with n as (select :name::text v) insert into pet (id, name) select 1, v from n", NAME],
  ["SM3020", "with w as (insert into animal (id, called) values (1, :name)) select 1", NAME, "number"],
  ["SM3020", "insert into pet values (1, 'a') on conflict (id) do update set name = :name", NAME],
  ["SM3020", `${MERGE} not matched then insert values (s.id, s.x)`, "id: number, x?: string"],
  ["SM3020", "insert into pet (id, name) select 1, unnest(:pets.name::text[])", "pets: { name?: string }[]"],
  ["SM3020", "insert into vet values (1, :pet.vet.name)", "pet: { vet?: { name: string } }"],
  ["SM3020", "insert into vet values (1, :name)", "shape: Shape"],
  ["SM3020", "insert into vet select id, tag from pet", ""],
  [
    "SM3020",
    "insert into vet select * from unnest(:v.id::int[], :v.name::text[])",
    "v: { id: number; name?: string }[]",
  ],
  ["SM3022", "update pet set tag = t from unnest(:v.tag::text[]) u(t)", "v: { tag?: string }[]"],
  ["SM3020", "update bill set code = :name", NAME],
  ["", "insert into vet select 1, :name::text where :name is not null", NAME],
  ["", "insert into vet values (1, coalesce(:name, :tag))", "shape: Shape"],
  ["", "insert into vet values (1, (select name from pet where id = :id))", "id: number"],
  ["", "update pet set name = coalesce(:name, name)", NAME],
  ["", "update pet set name = case when :renames then :name else name end", `renames: boolean, ${NAME}`],
  ["", `${MERGE} not matched and s.x is not null then insert values (s.id, s.x)`, "id: number, x?: string"],
  ["", "insert into bill (id, code, total) values (1, :name, 1)", NAME],

  ["SM3021", "insert into pet values (1)", ""],
  ["SM3021", "insert into pet values (1, default)", ""],
  ["SM3021", "insert into nameless values (1)", ""],
  ["SM3021", "insert into bill (id) values (1)", ""],
  ["SM3021", "merge into pet p using vet v on p.id = v.id when not matched then insert (id) values (v.id)", ""],
  ["", "insert into stray (id) values (1)", ""],
  ["", "insert into log default values", ""],

  ["SM3022", "update animal set tag = :tag", PATCH],
  ["SM3022", "update pet set (size, tag) = (1, :tag)", PATCH],
  ["SM3022", "insert into pet values (1, 'a', :tag) on conflict (id) do update set tag = excluded.tag", PATCH],
  ["SM3022", `${MERGE} matched then update set tag = s.x`, "s: { id: number; x?: string }"],
  ["SM3022", "update pet set tag = :tag", "shape: Shape"],
  ["", "update pet set name = :kind, tag = :tag", "shape: Shape"],
  ["", "update pet set tag = coalesce(:tag, tag)", PATCH],
  ["", "update pet set tag = :tag where tag = 'a'", TAG],

  ["SM3023", "delete from pet where id in (select id from pet where tag like :tag || '%')", TAG],
  ["SM3023", "delete from pet where (:tag is null or tag = :tag) and name = :tag", TAG],
  ["SM3023", "delete from pet where id not in (:ids)", "ids: (number | null)[]"],
  ["SM3023", "delete from pet where id <> all(:ids)", "ids?: number[]"],
  ["SM3023", "with t as (select :tag::text v) delete from pet using t where tag = v", TAG],
  ["", "delete from pet where tag is not distinct from :tag", TAG],
  ["", "delete from pet where :tag is null or exists (select from vet where name = :tag)", TAG],
  ["", "delete from pet where tag = :tag or name = :name", `${TAG}, ${NAME}`],
  ["", "delete from pet where name = coalesce(:name, name)", NAME],
  ["", "select p.id from pet p left join vet v on v.name = :name", NAME, "number[]"],
  ["SM3024", "update pet set doc = jsonb_set(doc, '{a}', to_jsonb(:tag::text))", PATCH],
  ["", "update pet set doc = jsonb_set(doc, '{a}', coalesce(to_jsonb(:tag::text), 'null'::jsonb))", PATCH],
  ["", "update pet set doc = jsonb_set(doc, '{a}', to_jsonb(:tag::text)) where :tag is not null", PATCH],

  ["SM3025", "delete from animal where seen = :at", "at: Date"],
  ["SM3025", "delete from pet where seen in (:at)", "at: Date[]"],
  ["SM3025", "select id from (select * from pet) p where (seen, id) < (:at, 1)", "at: Date", "number[]"],
  ["SM3025", "select id from pet where seen < :at order by seen desc limit 9", "at: Date", "number[]"],
  ["", "select id from pet where seen < :at order by seen limit 9", "at: Date", "number[]"],
  ["", "delete from pet where fed = :at or born = :at or seen >= :at", "at: Date"],
  ["", "delete from pet where seen = :at", "at: string"],

  ["SM4070", "update pet set tag = :tag returning tag", TAG, "string[]"],
  ["SM4070", "update animal set tag = :tag returning tag", TAG, "string[]"],
  ["SM4070", "update bill set total = 1 returning memo", "", "string[]"],
  ["SM4070", "insert into bill (id, total) values (1, 1) returning memo", "", "string"],
  [
    "SM4070",
    "select coalesce(p.name, v.name) from log l left join pet p using (id) left join vet v on v.id = l.id",
    "",
    "string[]",
  ],
  ["", "update pet set tag = :tag returning tag", "tag: string", "string[]"],
  ["", "update bill set paid = 1 returning memo", "", "string[]"],
  ["", "update bill set total = 1 where memo > '' returning memo", "", "string[]"],
  ["", "select coalesce(p.name, v.name) from pet p full join vet v using (id)", "", "string[]"],
  [
    "",
    "select coalesce(p.name, v.name) from visit i left join pet p on p.id = i.pet_id left join vet v on v.id = i.vet_id",
    "",
    "string[]",
  ],
].map(([codes, sql, parameters, result]) => ({
  codes,
  name: `${sql} (${parameters})`,
  source: `/** @Sql${/^select|select 1$/.test(sql) ? "Query" : "Update"} ${sql} */ run(${parameters}): Promise<${result ?? "void"}>;`,
}));

const OTHERS = {
  aliased: `/** @SqlUpdate update animal a set tag = :tag */ run(${PATCH}): Promise<void>;`,
  mended: `/** @SqlUpdate insert into pet (id, name, tag, doc) values (8, 'a', 'kept', '{}') */ add(): Promise<void>;
    /** @SqlUpdate update animal a set tag = coalesce(:tag, a.tag) where id = 8 returning tag */ tag(${PATCH}): Promise<string | null>;
    /** @SqlUpdate update pet set doc = jsonb_set(doc, '{a}', coalesce(:n, 'null'::jsonb)) where id = 8 returning doc */
    doc(n: number | null): Promise<unknown>;`,
  batch: `/** @SqlBatch insert into vet values (:id, :name) */ run(vets: { id: number; ${NAME} }[]): Promise<void>;`,
  copy: `/** @SqlCopy("vet") */ run(vets: { id: number; ${NAME} }[]): Promise<void>;`,
  "copy with triggers": `/** @SqlCopy("bill") */ run(bills: { id: number; total: number }[]): Promise<void>;`,
  stamps: `/** @SqlUpdate insert into pet (id, name, seen) values (7, 'a', '2020-01-01 00:00:00.123456Z') returning seen */
    add(): Promise<string>;
    /** @SqlQuery select id from pet where seen = :at */ find(at: string): Promise<number[]>;`,
};

describe("checks of writes and parameters", () => {
  const suite = useCases(SCHEMA, SHARED, {
    ...Object.fromEntries(CASES.map(({ name, source }) => [name, source])),
    ...OTHERS,
  });

  test.each(CASES)("$name gives $codes", ({ name, codes }) => {
    expect(suite.codesOf(name).join(" ")).toBe(codes);
    expect(suite.of(name).filter(({ severity }) => severity !== "warning")).toEqual([]);
  });

  test("batches and COPY are checked like single rows", () => {
    expect(["batch", "copy", "copy with triggers"].map(suite.codesOf)).toEqual([["SM3020"], ["SM3020"], []]);
    expect(suite.of("batch")[0].message).toContain(
      "vet.name is NOT NULL, but its value can be NULL, because vets.name can be null",
    );
  });

  test("the server agrees: a warned write fails, and those that triggers fill succeed", async () => {
    await expect((await suite.dao("batch")).run([{ id: 1, name: null }])).rejects.toThrow(/not-null/);
    await (await suite.dao("copy with triggers")).run([{ id: 1, total: 1 }]);
    await (await suite.dao("insert into log default values ()")).run();
  });

  test("the remedies for a wiped column and a wiped document keep what is stored", async () => {
    expect(suite.of("aliased")[0].remedy).toContain("coalesce(…, a.tag)");
    expect(suite.codesOf("mended")).toEqual([]);
    const dao = await suite.dao("mended");
    await dao.add();
    expect([await dao.tag({}), await dao.doc(null), await dao.doc(2)]).toEqual(["kept", { a: null }, { a: 2 }]);
  });

  test("a timestamp that is read and passed as a string finds its row", async () => {
    const dao = await suite.dao("stamps");
    expect(await dao.find(await dao.add())).toEqual([7]);
  });
});
