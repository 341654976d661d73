import fs from "node:fs";

const tables = fs.readFileSync(new URL("../../../fixtures/depot/schema.sql", import.meta.url), "utf8");

/** With the stock 1 to 40, of 1234 each. */
export const schema = `${tables}; insert into stock select n, 1234 from generate_series(1, 40) n`;
