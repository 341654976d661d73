import type { SqlPiece, SqlText } from "../../model/location.js";

/** Text that stands in a file as it is. */
export function verbatim(text: string, file: string, start: number): SqlText {
  return { text, pieces: [{ offset: 0, file, start }] };
}

export function shared({ text, pieces }: SqlText): SqlText {
  return { text, pieces: pieces.map((piece) => ({ ...piece, isShared: true })) };
}

export function concatenate(parts: readonly SqlText[]): SqlText {
  let text = "";
  const pieces: SqlPiece[] = [];
  for (const part of parts) {
    if (part.text === "") continue;
    pieces.push(...part.pieces.map((piece) => ({ ...piece, offset: piece.offset + text.length })));
    text += part.text;
  }
  return text === "" ? parts[0]! : { text, pieces };
}

export function slice({ text, pieces }: SqlText, start: number, end = text.length): SqlText {
  const first = pieces.findLastIndex(({ offset }) => offset <= start);
  return {
    text: text.slice(start, end),
    pieces: pieces
      .filter(({ offset }, index) => index === first || (index > first && offset < end))
      .map((piece) => {
        const cut = Math.max(0, start - piece.offset);
        return { ...piece, offset: piece.offset + cut - start, start: piece.start + cut };
      }),
  };
}

const ESCAPE = /\\(?:u\{([\da-f]+)\}|u[\da-f]{4}|x[\da-f]{2}|([\n\u2028\u2029])|[^])/gi;

/** A string literal's value, with a new piece after each escape, since escapes are longer than what they stand for. */
export function unescaped(value: string, raw: string, file: string, start: number): SqlText {
  const pieces: SqlPiece[] = [{ offset: 0, file, start }];
  let saved = 0;
  for (const { 0: escape, 1: codePoint, 2: lineBreak, index } of raw.matchAll(ESCAPE)) {
    const length = lineBreak ? 0 : codePoint && parseInt(codePoint, 16) > 0xffff ? 2 : 1;
    saved += escape.length - length;
    const end = index + escape.length;
    if (pieces.at(-1)!.offset === end - saved) pieces.pop();
    pieces.push({ offset: end - saved, file, start: start + end });
  }
  return { text: value, pieces: pieces.filter(({ offset }) => offset === 0 || offset < value.length) };
}
