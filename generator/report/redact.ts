// A path that was made from a URL has lost one of its slashes.
const IN_URL = /(?<=\b(?:postgres(?:ql)?:\/+|[a-z][a-z\d+]{0,20}:\/\/)[^\s:/]{0,200}:)\S+(?=@)/gi;
const IN_QUERY = /(?<=[?&](?:ssl)?password=)[^\s&"'`]+/gi;
const IN_KEYWORDS = /(?<=\b(?:host|dbname|user)=\S*\s(?:\w+=\S*\s+)*password=)(?:'[^']*'|[^\s"'`]+)/g;

/** Hides the passwords of connection strings. The text keeps its length, so that a mark under it stays in place. */
export function redact(text: string, mask = (secret: string): string => "*".repeat(secret.length)): string {
  return text.replace(IN_URL, mask).replace(IN_QUERY, mask).replace(IN_KEYWORDS, mask);
}

/** Hides their length too. */
export const redactMessage = (text: string): string => redact(text, () => "***");
