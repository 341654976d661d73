/** Quoted text and line comments, whose words are not SQL, and the start of a block comment. */
const NOT_SQL = /\be'(?:[^'\\]|\\[^]|'')*'|'[^']*'|"[^"]*"|(?<![\w$])(\$(?!\d)[\w\x80-\uffff]*\$)[^]*?\1|--.*|\/\*/gi;

/** The statement without its quoted text and comments, to look for keywords in. */
export function wordsOf(sql: string): string {
  let words = "";
  let at = (NOT_SQL.lastIndex = 0);
  for (let match; (match = NOT_SQL.exec(sql));) {
    words += `${sql.slice(at, match.index)} `;
    if (match[0] === "/*") NOT_SQL.lastIndex = commentEnd(sql, NOT_SQL.lastIndex);
    at = NOT_SQL.lastIndex;
  }
  return (words + sql.slice(at)).trimStart();
}

/** The end of the block comment whose text begins at `start`. Such comments nest. */
export function commentEnd(sql: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  for (let depth = 1, mark; (mark = marks.exec(sql));) {
    depth += mark[0] === "/*" ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return sql.length;
}
