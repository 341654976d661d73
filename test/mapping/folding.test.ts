import { MappingError, NoRowsError, TooManyRowsError } from "sqlmap";
import { expect, test } from "vitest";
import { Album } from "../../fixtures/folding/src/movies.js";
import { createMovieDao } from "../../fixtures/folding/src/movies.sqlmap.js";
import { createPersonDao } from "../../fixtures/folding/src/people.sqlmap.js";
import { collect, onEachDriver, rejection } from "../support/fixture.js";

const named = (id, name, rest = {}) => ({ id, name, ...rest });
const catalogue = [
  named(1, "Dawn", {
    songs: [
      named(10, "First", { singers: [named(100, "Alto"), named(101, "Bass")] }),
      named(11, "Second", { singers: [] }),
    ],
  }),
  named(2, "Dusk", { songs: [] }),
  named(3, "Noon", { songs: [named(30, "Third", { singers: [named(300, "Tenor")] })] }),
];
const sorted = (nodes) =>
  nodes
    .map((node) =>
      Object.fromEntries(
        Object.entries(node).map(([key, value]) => [key, Array.isArray(value) ? sorted(value) : value]),
      ),
    )
    .sort((a, b) => a.id - b.id);

onEachDriver("folding", (connection) => {
  const movies = () => createMovieDao(connection.db);
  const people = () => createPersonDao(connection.db);

  test("each namespace form folds three levels", async () => {
    expect(await movies().byWholePath()).toStrictEqual(catalogue);
    expect(await collect(movies().byOwnNamespace())).toStrictEqual(catalogue);
    for (const salt of "abcde") expect(sorted(await movies().byTable(salt))).toStrictEqual(catalogue);
  });

  test("siblings lose their cross product, and composite keys hold", async () => {
    const award = (year, title) => ({ movieId: 1, year, title });
    expect(await movies().siblings(1)).toStrictEqual({
      ...named(1, "Dawn"),
      songs: [named(10, "First"), named(11, "Second")],
      awards: [award(2001, "Light"), award(2001, "Sound"), award(2002, "Sound")],
      tags: new Set(["slow", "long"]),
    });
    expect(await movies().siblings(2)).toStrictEqual(named(2, "Dusk", { songs: [], awards: [], tags: new Set() }));
    expect(await movies().siblings(9)).toBeNull();
  });

  test("an array of scalars keeps equal values", async () => {
    expect((await movies().words()).map(({ words }) => words)).toEqual([["slow", "long", "slow"], [], []]);
  });

  test("to-one children come from tables, labels and JSON", async () => {
    expect(await movies().toOne()).toStrictEqual([
      named(1, "Dawn", {
        studio: named(1, "North", { shout: "NORTH" }),
        address: { street: "High Street", city: "Leeds" },
        facts: { budget: 5 },
        studioName: "North",
      }),
      named(2, "Dusk", { studio: null, address: null, studioName: null }),
    ]);
    expect((await movies().pairs())[2]).toStrictEqual({ movie: named(3, "Noon"), song: named(30, "Third") });
  });

  test("a merged USING column fills both sides and never decides presence", async () => {
    const merged = await movies().merged();
    expect(merged.map(({ awards }) => awards.length)).toEqual([3, 0, 0]);
    expect(merged[0].awards[0]).toStrictEqual({ movieId: 1, year: 2001, title: "Light" });
    // The third poster has nothing but its key.
    const posters = [{ movieId: 1, caption: "Rise" }, null, { movieId: 3, caption: null }];
    const withMovie = posters.map((poster, index) => ({ movieId: index + 1, poster }));
    expect([await movies().mergedKey(), await movies().mergedAndOwn()]).toStrictEqual([withMovie, withMovie]);
    expect(await movies().mergedInner()).toStrictEqual([{ poster: posters[0] }, { poster: posters[2] }]);
    expect(await movies().mergedFull()).toStrictEqual([
      { poster: posters[0] },
      { poster: posters[2] },
      { poster: null },
    ]);
  });

  test("a union's variant is chosen for each element", async () => {
    expect((await movies().shapes()).shapes).toStrictEqual(
      new Set([
        { id: 1, kind: "circle", radius: 5 },
        { id: 2, kind: "box", width: 2, height: 3 },
      ]),
    );
  });

  test("a constructor is given whole collections", async () => {
    expect((await movies().albums())[0]).toStrictEqual(new Album(1, [named(10, "First"), named(11, "Second")]));
  });

  test("an AS label beats a column from *", async () => {
    expect(await movies().labelBeatsStar()).toStrictEqual(named(2, "DUSK"));
  });

  test("a to-one child may show late, but not twice", async () => {
    expect((await movies().lateStudio()).studio).toStrictEqual(named(1, "North"));
    const error = await rejection(movies().twoStudios(1));
    expect(error).toBeInstanceOf(MappingError);
    expect(error).toMatchObject({ statement: "MovieDao.twoStudios", column: "studio$id" });
  });

  test("self-referencing types end where the columns end", async () => {
    const person = (id, name, rest = {}) => named(id, name, { boss: null, reports: [], ...rest });
    expect(await people().around(2)).toStrictEqual(
      person(2, "Lead", { boss: person(1, "Head"), reports: [person(3, "Hand")] }),
    );
    expect(await people().tree()).toStrictEqual(
      person(1, "Head", { reports: [person(2, "Lead", { reports: [person(3, "Hand")] })] }),
    );
  });

  test.for(["as text", "once prepared"])("keys compare by value, at the database's precision: %s", async () => {
    const groups = async (results) => (await results).map(({ numbers }) => [...numbers]);
    expect(await groups(people().byTime())).toEqual([[1, 3], [2]]);
    expect(await groups(people().byBigint())).toEqual([[1, 3], [2]]);
    expect(await groups(people().byBytes())).toEqual([[1, 3], [2]]);
    expect(await groups(people().byFloat())).toEqual([[1, 3], [2]]);
    expect(await groups(people().byNumeric())).toEqual([[1, 2], [3]]);
  });

  test("Maps take folded values, columns and groups", async () => {
    const ids = (list) => list.map(({ id }) => id);
    expect([...(await movies().byStudio())].map(([studio, list]) => [studio, ids(list)])).toEqual([
      [1, [1, 3]],
      [null, [2]],
    ]);
    expect(ids((await movies().byName()).get("Dawn").songs)).toEqual([10, 11]);
    expect(await movies().songByMovie(11)).toEqual(
      new Map([
        [1, "Second"],
        [3, "Third"],
      ]),
    );
    expect(await movies().songsByMovie()).toEqual(
      new Map([
        [1, ["First", "Second"]],
        [3, ["Third"]],
      ]),
    );
    expect(await movies().songArrays()).toEqual(await movies().songsByMovie());
    expect(await rejection(movies().songByMovie(0))).toMatchObject({ name: "MappingError", column: "movie_id" });
  });

  test("scalars come as Sets, single arrays and optional values", async () => {
    expect(await movies().labels()).toEqual(new Set(["slow", "long"]));
    expect([await movies().labelArray(1), await movies().labelArray(2)]).toEqual([["slow", "long", "slow"], null]);
    expect([await movies().name(3), await movies().name(4)]).toEqual(["Noon", undefined]);
  });

  test("results are counted after folding", async () => {
    await expect(movies().name(1)).rejects.toThrow(TooManyRowsError);
    await expect(people().around(9)).rejects.toThrow(NoRowsError);
  });
});
