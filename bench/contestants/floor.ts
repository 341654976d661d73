// What no client can beat: send a prepared statement's bytes, receive the answer's bytes, and drop them.
import pg from "pg";
import { SQL } from "./by-hand.js";

/** The binary format is less work for the server, but for numeric. */
const FORMATS = { catalogue: [1], sales: [1, 1, 1, 1, 0, 1] };
const READY = Buffer.from("Z\0\0\0\x05I");

const int16s = (values) => values.map((value) => String.fromCharCode(0, value)).join("");

function message(type, body) {
  const header = Buffer.from(`${type}\0\0\0\0`);
  header.writeInt32BE(body.length + 4, 1);
  return Buffer.concat([header, Buffer.from(body)]);
}

export async function open(url) {
  const client = new pg.Client(url);
  await client.connect();
  for (const name of ["catalogue", "sales"]) await client.query({ name, text: SQL[name] });
  const socket = client.connection.stream;
  let done;
  let tail = Buffer.alloc(0);
  socket.removeAllListeners("data").on("data", (chunk) => {
    tail = (chunk.length < READY.length ? Buffer.concat([tail, chunk]) : chunk).subarray(-READY.length);
    if (tail.equals(READY)) done();
  });

  function runner(name) {
    const request = Buffer.concat([
      message("B", `\0${name}\0\0\0\0\0${int16s([FORMATS[name].length, ...FORMATS[name]])}`),
      message("E", "\0".repeat(5)),
      message("S", ""),
    ]);
    return () =>
      new Promise((resolve) => {
        done = resolve;
        socket.write(request);
      });
  }
  return { catalogue: runner("catalogue"), sales: runner("sales"), close: () => client.end() };
}
