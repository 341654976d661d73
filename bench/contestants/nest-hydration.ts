import createHydrator from "nesthydrationjs";
import { SQL } from "./by-hand.js";
import { openPool } from "./pool.js";

const TRACKS = [{ id: "track$id", name: "track$name", composer: "track$composer", milliseconds: "track$milliseconds" }];
const ARTISTS = [{ id: "id", name: "name", albums: [{ id: "album$id", title: "album$title", tracks: TRACKS }] }];

export function open(url, max) {
  const pool = openPool(url, max);
  const hydrator = createHydrator();
  return {
    catalogue: async () => hydrator.nest((await pool.query({ name: "catalogue", text: SQL.catalogue })).rows, ARTISTS),
    close: () => pool.end(),
  };
}
