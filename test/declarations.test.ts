import { readFileSync } from "node:fs";
import pg from "pg";
import { afterAll, describe, expect, test } from "vitest";
import { createLibrary } from "../fixtures/declarations/src/classes.sqlmap.js";
import { Byline, Cell, Draft, Printed, Recorded, Volume, Writer } from "../fixtures/declarations/src/entities.js";
import { createNameFinder } from "../fixtures/declarations/src/inherited.sqlmap.js";
import { createAuthorDao } from "../fixtures/declarations/src/interfaces.sqlmap.js";
import { createDatabase } from "./support/database.js";

const schema = readFileSync(new URL("../fixtures/declarations/schema.sql", import.meta.url), "utf8");
const pool = new pg.Pool({ connectionString: await createDatabase(schema) });
afterAll(() => pool.end());

describe("interfaces and aliases", () => {
  const authors = createAuthorDao(pool);
  const tides = { id: 10, title: "Tides", format: "print" };
  const ebbs = { id: 11, title: "Ebbs", format: "audio" };

  test("annotations survive inheritance, generics and intersections", async () => {
    expect(await authors.withBooks()).toStrictEqual([
      { id: 1, fullName: "First Author", homePage: new URL("https://example.com/first"), books: [tides, ebbs] },
      { id: 2, fullName: "Second Author", homePage: null, books: [] },
    ]);
  });

  test("an inherited statement takes each DAO's type arguments", async () => {
    expect(await authors.find(2)).toStrictEqual({ id: 2, fullName: "Second Author", homePage: null });
    expect(await createNameFinder(pool).find(2)).toStrictEqual({ fullName: "Second Author" });
  });

  test("SQL from a constant", async () => expect(await authors.byFormat("audio")).toStrictEqual([ebbs]));

  test("a union is chosen by its enum", async () => {
    expect(await authors.editions()).toStrictEqual([
      { format: "print", pages: 320 },
      { format: "audio", minutes: 95 },
    ]);
  });

  test("a destructured partial entity binds through its codec", async () => {
    expect(await authors.move({ id: 1, homePage: new URL("https://example.com/moved") })).toBe(true);
    expect((await authors.find(1)).homePage.pathname).toBe("/moved");
  });
});

describe("classes", () => {
  const library = createLibrary(pool, { args: ["The library"] });

  test("a creator, an inherited constructor, hidden fields and a setter", async () => {
    const [writer] = await library.writers();
    const [volume] = writer.volumes;
    expect([writer.constructor, writer.id, writer.fullName, writer.volumes.size]).toEqual([
      Writer,
      1,
      "First Author",
      2,
    ]);
    expect([volume.constructor, volume.id, volume.label, volume.pages]).toEqual([Volume, 10, "Tides (print)", 320]);
  });

  test("constructors that take one object keep their defaults", async () => {
    expect((await library.bylines())[0]).toStrictEqual(new Byline({ fullName: "First Author" }));
    expect((await library.drafts())[0]).toStrictEqual(new Draft({ id: 1, fullName: "First Author" }));
  });

  test("unions of classes, and generic classes", async () => {
    expect(await library.editions()).toStrictEqual([new Printed(320), new Recorded(95)]);
    expect(await library.newest()).toStrictEqual(new Cell(11));
  });

  test("getters and private fields are bound", async () => {
    const volume = await library.volume(11);
    volume.pages = 7;
    expect(await library.relabel(volume)).toBe(1);
    const stored = await library.volume(11);
    expect([stored.title, stored.pages]).toEqual(["Ebbs (audio)", 7]);
  });

  test("the class's own code stays", async () => {
    expect(await library.summary()).toBe("The library has 2 books");
    expect(await library.origin()).toBe("from the override");
  });
});
