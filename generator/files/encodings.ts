/** By the byte-order mark, or else by the zero bytes that stand beside ASCII characters in the wider encodings. */
export function unicodeEncodingOf(bytes: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" | "utf-32" {
  const head = bytes.subarray(0, 1024);
  if (/^(?:fffe0000|0000feff|..000000..000000|000000..000000..)/.test(Buffer.from(head).toString("hex", 0, 8))) {
    return "utf-32";
  }
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  const zerosAt = (parity: number): number => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) <= Math.max(1, head.length / 16, Math.min(even, odd) * 4)) return "utf-8";
  return odd > even ? "utf-16le" : "utf-16be";
}

/** PostgreSQL's names for encodings, where the WHATWG's differ by more than a prefix. */
const labels: Readonly<Record<string, string>> = {
  LATIN7: "iso-8859-13",
  LATIN8: "iso-8859-14",
  LATIN9: "iso-8859-15",
  WIN866: "ibm866",
  KOI8R: "koi8-r",
  KOI8U: "koi8-u",
};

/** Decodes by the `SET client_encoding` near the top of an SQL dump, if there is one that names a known encoding. */
export function declaredDecoder(bytes: Uint8Array): ((bytes: Uint8Array) => string) | undefined {
  const head = Buffer.from(bytes.subarray(0, 4096)).toString("latin1");
  const name = /^(?:set\s+client_encoding\s*(?:=|to)|\\encoding)\s*'?([\w-]+)/im.exec(head)?.[1]?.toUpperCase();
  if (name === undefined || /^(?:UTF|UNICODE)/.test(name)) return undefined;
  if (name === "LATIN1") return (all) => Buffer.from(all).toString("latin1");
  try {
    const decoder = new TextDecoder(labels[name] ?? name.replace(/^WIN(?=\d)/, "windows-").replaceAll("_", "-"));
    // Streaming avoids a shortcut in some versions of Node, which reads windows-1252 as Latin-1.
    return (all) => decoder.decode(all, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}
