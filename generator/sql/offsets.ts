/** Converts the parser's UTF-8 byte offsets in `text` to UTF-16 offsets. */
export function byteOffsets(text: string): (bytes: number) => number {
  const length = Buffer.byteLength(text);
  if (length === text.length) return (bytes) => bytes;
  const offsets = new Uint32Array(length + 1).fill(text.length);
  let [bytes, offset] = [0, 0];
  for (const character of text) {
    offsets[bytes] = offset;
    bytes += Buffer.byteLength(character);
    offset += character.length;
  }
  return (position) => offsets[position] ?? text.length;
}

/** The UTF-16 offset after `count` code points, which is how errors give their position. */
export function codePointOffset(text: string, count: number): number {
  return [...text].slice(0, count).join("").length;
}
