const PARAMETER = /(?<!:):([\p{L}_][\p{ID_Continue}$.]*)/gu;
const TYPE = String.raw`(?:(?!\b(?:is|and|or|then|when|else)\b)[\w\s."[\]]|\([\d\s,]*\))+`;
const CAST_SUFFIX = new RegExp(String.raw`^(?:\s*::${TYPE})+`, "i");
const CAST_END = new RegExp(String.raw`^\s*as${TYPE}\)`, "i");

/** Whether a statement tests a parameter for NULL, or uses it only where NULL has a meaning. */
export function takesNull(path: readonly string[], text: string): boolean {
  const places = [...text.matchAll(PARAMETER)]
    .filter(([, name]) => name === path.join("."))
    .map(({ 0: { length }, index }) => {
      const before = text.slice(0, index);
      const after = text.slice(index + length).replace(/\bcast\s*\(\s*$/i.test(before) ? CAST_END : CAST_SUFFIX, "");
      const isCompared = /\bdistinct\s+from\s*$/i.test(before) || /^\s*is\s+(not\s+)?distinct\b/i.test(after);
      const hasFallback = /\bcoalesce\s*\(\s*$/i.test(before) && /^\s*,/.test(after);
      return { isTested: /^\s*is\s+(not\s+)?null\b/i.test(after), isHarmless: isCompared || hasFallback };
    });
  return places.some(({ isTested }) => isTested) || (places.length > 0 && places.every(({ isHarmless }) => isHarmless));
}
