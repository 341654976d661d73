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

/**
 * Runs every contestant in each round, starting with another each time, so that drift in the machine hits all alike. A
 * turn has several calls, so that a contestant mostly pays for its own garbage and not for its neighbour's.
 */
export async function race(contestants, { rounds, calls, before = async () => {} }) {
  const names = Object.keys(contestants);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  const warmUp = Math.ceil(rounds / 4);
  for (let round = -warmUp; round < rounds; round++) {
    for (let turn = 0; turn < names.length; turn++) {
      const name = names[(round + warmUp + turn) % names.length];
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
