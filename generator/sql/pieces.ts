import type { Marks, Piece } from "../model/whole-objects.js";
import { loadParser } from "./parser.js";

/** Cuts finished SQL at its marks and at each `$n`. */
export async function cutIntoPieces(sql: string, { prefix, fallbacks }: Marks): Promise<Piece[]> {
  const parameters = (await loadParser()).scan(sql)!.filter(({ kind }) => kind === "positional");
  const marks = [...sql.matchAll(new RegExp(String.raw`/\*${prefix}(.)\*/`, "g"))].map((match) => ({
    start: match.index,
    end: match.index + match[0].length,
    text: match[1]!,
  }));
  const open: Piece[][] = [[]];
  let [done, lists] = [0, 0];
  for (const { start, end, text } of [...parameters, ...marks].sort((a, b) => a.start - b.start)) {
    if (start > done) open.at(-1)!.push(sql.slice(done, start));
    done = end;
    if (text === "[" || text === "{") open.push([]);
    else if (text === "]" || text === "}") {
      const inner = open.pop()!;
      open.at(-1)!.push(text === "]" ? inner : { given: inner.filter(Array.isArray), otherwise: fallbacks[lists++]! });
    } else open.at(-1)!.push(Number(text.slice(1)));
  }
  return done < sql.length ? [...open[0]!, sql.slice(done)] : open[0]!;
}
