import createHydrator from "nesthydrationjs";
import pg from "pg";
import { SQL } from "./by-hand.js";

const TRACKS = [{ id: "track$id", name: "track$name", composer: "track$composer", milliseconds: "track$milliseconds" }];
const ARTISTS = [{ id: "id", name: "name", albums: [{ id: "album$id", title: "album$title", tracks: TRACKS }] }];

export function open(url, max) {
  const pool = new pg.Pool({ connectionString: url, max });
  const hydrator = createHydrator();
  return {
    catalogue: async () => hydrator.nest((await pool.query({ name: "catalogue", text: SQL.catalogue })).rows, ARTISTS),
    close: () => pool.end(),
  };
}
