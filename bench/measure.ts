import { createHash } from "node:crypto";

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Wall time and this process's CPU time, in milliseconds. */
export async function timed(work) {
  const cpuBefore = process.cpuUsage();
  const started = performance.now();
  await work();
  const wall = performance.now() - started;
  const { user, system } = process.cpuUsage(cpuBefore);
  return { wall, cpu: (user + system) / 1000 };
}

/** Seeded, so that every run has the same orders. */
function shuffled(items, seed) {
  const rank = (item) => createHash("sha256").update(`${seed} ${item}`).digest().readUInt32BE();
  return items.toSorted((a, b) => rank(a) - rank(b));
}

/**
 * Runs every contestant in each round, in another order each time, so that neither drift in the machine nor a
 * neighbour's garbage hits one more than the others. A turn has several calls, so most of the garbage is its own.
 */
export async function race(contestants, { rounds, calls, before = async () => {} }) {
  const names = Object.keys(contestants);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  const warmUp = Math.ceil(rounds / 4);
  for (let round = -warmUp; round < rounds; round++) {
    for (const name of shuffled(names, round)) {
      await before();
      const { wall, cpu } = await timed(async () => {
        for (let call = 0; call < calls; call++) await contestants[name]();
      });
      if (round >= 0) samples[name].push({ wall: wall / calls, cpu: cpu / calls });
    }
  }
  return names.map((name) => ({
    name,
    wall: median(samples[name].map(({ wall }) => wall)),
    cpu: median(samples[name].map(({ cpu }) => cpu)),
  }));
}
