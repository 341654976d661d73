/** Quoted text and comments, whose words are not SQL. */
const NOT_SQL = /[eE]'(?:[^'\\]|\\[^])*'|'[^']*'|"[^"]*"|(\$[a-z_]*\$)[^]*?\1|--.*|\/\*[^]*?\*\//gi;

/** The statement without its quoted text and comments, to look for keywords in. */
export function wordsOf(sql: string): string {
  return sql.replace(NOT_SQL, " ").trimStart();
}
