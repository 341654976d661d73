import { nearest } from "../../../model/suggest.js";

export function bare(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** The candidate that looks meant for a name: the same but for case and underscores, misspelt, or cut short. */
export function meantFor(name: string, candidates: readonly string[]): string | undefined {
  const wanted = bare(name);
  return (
    candidates.find((candidate) => bare(candidate) === wanted) ??
    nearest(name, candidates) ??
    candidates.find((candidate) => wanted.startsWith(bare(candidate)) || bare(candidate).startsWith(wanted))
  );
}
