// What no client can beat: send a prepared statement's bytes, receive the answer's bytes, and drop them.
import pg from "pg";
import { SQL } from "./by-hand.js";

const records = (table, columns) => `array(select (${columns}) from ${table} where post_id = p.id order by id)`;
const STATEMENTS = {
  ...SQL,
  page: `select id, title, created_at, ${records("comment", "id, body, created_at")}, ${records("tag", "id, label")},
    ${records("vote", "id, value")} from post p order by id limit 50`,
};
/** The binary format is less work for the server, but for numeric and text. */
const FORMATS = {
  catalogue: [1, 0, 1, 0, 1, 0, 0, 1],
  sales: [1, 0, 0, 1, 0, 1],
  songs: [1, 0, 1, 1, 1, 0, 1, 1, 0],
  page: [1],
  track: [1, 0, 0, 1],
};
const READY = Buffer.from("Z\0\0\0\x05I");

const int16s = (values) => values.map((value) => String.fromCharCode(0, value)).join("");

function message(type, body) {
  const header = Buffer.from(`${type}\0\0\0\0`);
  header.writeInt32BE(body.length + 4, 1);
  return Buffer.concat([header, Buffer.from(body)]);
}

/** Bind, Execute and Sync. The values are ASCII and short, so each length fits in one byte. */
function request(name, values) {
  const parameters = values
    .map(String)
    .map((value) => `${int16s([0, value.length])}${value}`)
    .join("");
  const formats = int16s([FORMATS[name].length, ...FORMATS[name]]);
  return Buffer.concat([
    message("B", `\0${name}\0${int16s([0, values.length])}${parameters}${formats}`),
    message("E", "\0".repeat(5)),
    message("S", ""),
  ]);
}

export async function open(url) {
  const client = new pg.Client(url);
  await client.connect();
  for (const name of Object.keys(FORMATS))
    await client.query({ name, text: STATEMENTS[name], values: name === "track" ? [1] : [] });
  const socket = client.connection.stream;
  let done;
  let tail = Buffer.alloc(0);
  socket.removeAllListeners("data").on("data", (chunk) => {
    tail = (chunk.length < READY.length ? Buffer.concat([tail, chunk]) : chunk).subarray(-READY.length);
    if (tail.equals(READY)) done();
  });

  function runner(name) {
    const requests = new Map();
    return (...values) =>
      new Promise((resolve) => {
        if (!requests.has(values[0])) requests.set(values[0], request(name, values));
        done = resolve;
        socket.write(requests.get(values[0]));
      });
  }
  return { ...Object.fromEntries(Object.keys(FORMATS).map((name) => [name, runner(name)])), close: () => client.end() };
}
