// One measurement in a process of its own, so that its peak memory is its own.
import assert from "node:assert/strict";
import { median, timed } from "../measure.js";

const [url, name, task, count] = process.argv.slice(2);
const rows = Number(count);
const contestant = await (await import(`../contestants/${name}.js`)).open(url, 1);
const peakMegabytes = () => process.resourceUsage().maxRSS / 1024;

async function fold() {
  const artists = await contestant.series(rows);
  assert.equal(artists.at(-1).albums.at(-1).tracks.at(-1).id, rows - 1);
}

async function stream(length) {
  let seen = 0;
  for await (const event of contestant.events(length)) assert.equal(event.id, ++seen);
  assert.equal(seen, length);
}

const TASKS = {
  async fold() {
    await contestant.series(1000);
    const before = process.memoryUsage.rss() / 2 ** 20;
    const walls = [(await timed(fold)).wall];
    const peak = peakMegabytes();
    while (walls.length < 7) walls.push((await timed(fold)).wall);
    return { wall: median(walls), peak, growth: peak - before };
  },
  async stream() {
    await stream(10);
    const before = process.memoryUsage.rss() / 2 ** 20;
    let most = before;
    const sampling = setInterval(() => (most = Math.max(most, process.memoryUsage.rss() / 2 ** 20)), 10);
    const { wall } = await timed(() => stream(rows));
    clearInterval(sampling);
    return { wall, growth: most - before };
  },
};

console.log(JSON.stringify(await TASKS[task]()));
await contestant.close();
