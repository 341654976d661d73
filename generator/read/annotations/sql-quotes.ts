const PASSED_OVER = [
  // A comment is passed over so that an apostrophe in it opens no string.
  String.raw`--.*`,
  String.raw`[eE]'(?:[^'\\]|\\[^]|'')*'`,
  String.raw`'[^']*'`,
  String.raw`"[^"]*"`,
  String.raw`(?<dollar>\$(?:[\p{L}_][\p{L}\p{N}_]*)?\$)[^]*?\k<dollar>`,
  // A name is passed over so that the `$` of `a$b$c` opens no dollar quote.
  String.raw`[\p{L}_][\p{L}\p{N}_$]*`,
];

/** Makes a search for a pattern in SQL, outside its strings, quoted identifiers and line comments. */
export function outsideQuotes(pattern: string): (sql: string) => RegExpExecArray[] {
  const token = new RegExp([`(?<sought>${pattern})`, ...PASSED_OVER].join("|"), "gu");
  return (sql) => [...sql.matchAll(token)].filter(({ groups }) => groups?.["sought"] !== undefined);
}
