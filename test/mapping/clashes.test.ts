import { database } from "sqlmap";
import { expect, test } from "vitest";
import { createClashDao, feedMapper } from "../../fixtures/folding/src/clashes.sqlmap.js";
import { assignColumns } from "../../runtime/naming/assign.js";
import { onPool } from "../support/fixture.js";

onPool("folding", (connection) => {
  const dao = () => createClashDao(connection.db);
  const movie = (...ids) => ({ kind: "movie", id: 1, parts: ids.map((id) => ({ id })) });
  const studio = { kind: "studio", id: 1 };

  test("keeps apart the variants of a union that have equal keys", async () => {
    const feed = { id: 1, owners: [movie(10), studio] };
    const sql =
      "select * from (values (1, 'movie', 1, 10), (1, 'studio', 1, null)) v (id, owner$kind, owner$id, part$id)";
    expect(await dao().owners()).toEqual([movie(10, 11), studio]);
    expect(await dao().feed()).toEqual(feed);
    expect(await database(connection.db).query(sql).one(feedMapper)).toEqual(feed);
  });

  test("lets a back-reference take the root's table only where the root comes from a subquery", async () => {
    expect(await dao().paged()).toEqual({ id: 3, songs: [{ id: 30, movie: { id: 3, songs: [] } }] });
    const shape = { declaration: "Film", members: [{ name: "id", key: true }] };
    const nested = (namespace, child) => ({
      name: namespace,
      nested: { kind: "one", namespace, shapes: () => [child] },
    });
    shape.members.push(nested("song", { declaration: "Song", members: [{ name: "id" }, nested("movie", shape)] }));
    const items = [
      { alias: "movie", table: "movie", isTable: true },
      { alias: "song", table: "song", isTable: true },
      { alias: "s", isTable: false },
    ];
    const columns = items.map(({ alias }, item) => ({ label: "id", form: "star", items: [item], source: alias }));
    expect(assignColumns([shape], columns, items).ties).toEqual([{ kind: "columns", path: ["id"], columns: [0, 2] }]);
    expect(await dao().besideSubquery()).toEqual({ id: 3, songs: [{ id: 30 }] });
  });

  test("gives an annotated property its FROM item before a JSON column of its name", async () => {
    expect(await dao().tagged()).toEqual({ id: 1, facts: new Set(["slow", "long"]) });
    expect(await dao().taggedWhole()).toEqual({ id: 1, facts: new Set(["a"]) });
  });
});
