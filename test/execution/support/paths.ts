import { onTestFinished } from "vitest";
import { openFallback, openPool } from "../../support/drivers.js";

const closedAfterTest = (open, fixed?) => (url, config?) => {
  const pool = open(url, { max: 1, ...fixed, ...config });
  onTestFinished(pool.close);
  return pool;
};

/** The driver paths of a pg Pool. `connect(url, config)` gives a pool of one, which ends with the test. */
export const poolPaths = [
  { name: "bytes", connect: closedAfterTest(openPool) },
  { name: "fallback", connect: closedAfterTest(openFallback) },
  { name: "pipeline", connect: closedAfterTest(openPool, { pipeline: true }) },
];
