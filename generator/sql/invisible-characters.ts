/** The two joiners are left out, since Persian and Indic names are spelt with them. */
const INVISIBLE = /(?![ \t\r\n]|\u200c|\u200d)[\p{Z}\p{Cc}\p{Cf}]/gu;

/** The offset of the first character that shows as a space or as nothing, and is no white space to PostgreSQL; or -1. */
export function findInvisible(text: string): number {
  return text.search(INVISIBLE);
}

export function showInvisible(text: string): string {
  return text.replace(INVISIBLE, (character) => `<${codePointOf(character)}>`);
}

/** The remedy for a message that quotes such a character. */
export function invisibleAdvice(message: string): string | undefined {
  const [hidden] = message.match(INVISIBLE) ?? [];
  return (
    hidden &&
    `${codePointOf(hidden)} is a no-break space or another invisible character, as text from a web page or a terminal can hold. Put a plain space in its place.`
  );
}

function codePointOf(character: string): string {
  return `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
}
