const [WIDTH, LABELS, BARS, LINE] = [720, 130, 440, 22];
const COLOURS = { sqlmap: "#0b7a5c", floor: "#c3c9d0" };

function panel({ title, standings }, top) {
  const longest = Math.max(...standings.map(({ wall }) => wall));
  const own = standings.find(({ name }) => name === "sqlmap").wall;
  const bars = standings
    .toSorted((a, b) => a.wall - b.wall)
    .map(({ name, wall }, index) => {
      const y = top + (index + 1) * LINE;
      const length = Math.round((wall / longest) * BARS);
      const ratio = name === "sqlmap" ? "" : ` (${(wall / own).toFixed(2)}×)`;
      return [
        `<text x="${LABELS - 8}" y="${y}" text-anchor="end">${name}</text>`,
        `<rect x="${LABELS}" y="${y - 13}" width="${length}" height="16" rx="2" fill="${COLOURS[name] ?? "#7b8794"}"/>`,
        `<text x="${LABELS + length + 6}" y="${y}">${wall.toFixed(1)} ms${ratio}</text>`,
      ].join("");
    });
  return [`<text x="16" y="${top}" font-weight="bold">${title}</text>`, ...bars];
}

/** Median wall times as an SVG bar chart. */
export function drawChart(races) {
  let top = 28;
  const lines = races.flatMap((one) => {
    const drawn = panel(one, top);
    top += (one.standings.length + 1.7) * LINE;
    return drawn;
  });
  const height = Math.round(top - LINE);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" font-family="sans-serif" font-size="13" fill="#1f2933">`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    ...lines,
    "</svg>\n",
  ].join("\n");
}
