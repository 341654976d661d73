import { loose } from "./labels.js";
import { type Candidate, candidatesFor, type Node } from "./node.js";
import type { ShapeColumn } from "./shape.js";

/** The columns whose names start with a prefix, in any case, named by what follows it. */
export function startingWith(prefix: string, candidates: readonly Candidate[]): Candidate[] {
  return candidates.flatMap(({ index, name }) =>
    name.toLowerCase().startsWith(prefix.toLowerCase()) ? [{ index, name: name.slice(prefix.length) }] : [],
  );
}

/** Those of the candidates that a property of the node has the name of. */
export function wantedBy(node: Node, candidates: readonly Candidate[], columns: readonly ShapeColumn[]): number[] {
  return [...new Set(node.members.flatMap((member) => candidatesFor(member, candidates, columns)))].map(
    ({ index }) => index,
  );
}

/**
 * The columns for a node that has a `prefix`. That follows its parent's own prefix, or starts a plain label: whichever
 * fills more.
 */
export function prefixedColumns(
  node: Node,
  ofParent: readonly Candidate[],
  plain: readonly Candidate[],
  columns: readonly ShapeColumn[],
): Candidate[] {
  const parent = node.parent!;
  const prefix = node.prefix!;
  const isEmbedded = node.via[0]!.nested!.kind === "one" && !node.isRecursive;
  const forms = prefix
    ? [ofParent, plain]
    : !isEmbedded
      ? [plain]
      : parent.parent
        ? [ofParent, plain]
        : [plain, ofParent];
  const filled = (form: readonly Candidate[]): number =>
    node.members.filter((member) => candidatesFor(member, form, columns).length > 0).length;
  const best = forms
    .map((form) => startingWith(prefix, form))
    .reduce((a, b) => (filled(b) > filled(a) || a.length === 0 ? b : a));
  // `author_id` alone is the parent's foreign key, and no sign that the author is selected.
  const [sole, second] = wantedBy(node, best, columns);
  const isReference =
    sole !== undefined &&
    second === undefined &&
    node.scalars.length > 1 &&
    (columns[sole]!.form === "star" || wantedBy(parent, ofParent, columns).includes(sole)) &&
    node.scalars.some(
      (member) => (member.key || loose(member.name) === "id") && candidatesFor(member, best, columns).length > 0,
    );
  return isReference ? [] : best;
}
