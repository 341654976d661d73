/** A range of a file, in UTF-16 offsets of the text that `readText` gives: no byte-order mark, LF line ends. */
export interface Location {
  /** An absolute path. */
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

/** SQL that was pieced together from comments, constants or files, with the way back to each piece. */
export interface SqlText {
  readonly text: string;
  /** Ordered by `offset`; the first one is at 0. */
  readonly pieces: readonly SqlPiece[];
}

/** From `offset` on, the SQL's characters stand one for one in `file`, from `start` on. */
export interface SqlPiece {
  readonly offset: number;
  /** It comes from a named constant, which other statements may share. */
  readonly isShared?: true;
  readonly file: string;
  readonly start: number;
}

/** A range of UTF-16 offsets in a statement's text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Where a range of the SQL stands in the user's files. A range that crosses pieces ends with its first piece. */
export function locate(sql: SqlText, span: Span): Location {
  const index = sql.pieces.findLastIndex((piece) => piece.offset <= span.start);
  const piece = sql.pieces[index]!;
  const pieceEnd = sql.pieces[index + 1]?.offset ?? sql.text.length;
  const start = piece.start + span.start - piece.offset;
  return { file: piece.file, start, end: start + Math.max(0, Math.min(span.end, pieceEnd) - span.start) };
}
