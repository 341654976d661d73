import { readText } from "../files/text.js";
import { readSource, unsavedVersion } from "../files/unsaved.js";
import type { Location } from "../model/location.js";

/** The schema is read from the disk. This finds one of its places in the text that the editor shows. */
export function fromSaved(location: Location): Location {
  const { file, start, end } = location;
  if (unsavedVersion(file) === undefined) return location;
  const shown = readSource(file);
  const saved = savedText(file) ?? shown;
  const movedBy = (shift: number): Location => ({ file, start: start + shift, end: end + shift });
  if (shown.startsWith(saved.slice(0, end))) return location;
  if (shown.endsWith(saved.slice(start))) return movedBy(shown.length - saved.length);
  // There are edits on both sides, so the place goes with its line, or keeps its line's number if that has changed too.
  const above = saved.slice(0, start).split("\n");
  const lineStart = start - above.at(-1)!.length;
  const line = /.*/.exec(saved.slice(lineStart))![0];
  const lines = shown.split("\n");
  const number = Math.min(above.length, lines.length) - 1;
  const [same] = [...lines.keys()]
    .filter((index) => lines[index] === line)
    .sort((a, b) => Math.abs(a - number) - Math.abs(b - number));
  return movedBy(lines.slice(0, same ?? number).reduce((sum, { length }) => sum + length + 1, 0) - lineStart);
}

/** The file may have been removed since the last run. */
function savedText(file: string): string | undefined {
  try {
    return readText(file);
  } catch {
    return undefined;
  }
}
