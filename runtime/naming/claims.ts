import { afterPrefix, hasPrefix, loose, matches } from "./labels.js";
import { Node, type Candidate, candidatesFor } from "./node.js";
import { prefixedColumns, startingWith, wantedBy } from "./prefixes.js";
import type { Member, Shape, ShapeColumn, ShapeItem, Tie } from "./shape.js";

/** Decides which nested node each label prefix and each FROM item belongs to. */
export class ColumnOwners {
  readonly root: Node;
  readonly ties: Tie[] = [];
  private readonly columns: readonly ShapeColumn[];
  private readonly items: readonly ShapeItem[];
  private readonly claimedColumns = new Set<number>();
  private readonly claimedItems = new Set<number>();
  /** The columns that a node with a `prefix` reads. Its parent may read them too, as it does a foreign key. */
  readonly shared = new Set<number>();
  private readonly rootPrefix: string;

  constructor(
    shapes: readonly Shape[],
    columns: readonly ShapeColumn[],
    items: readonly ShapeItem[],
    rootPrefix: string,
  ) {
    this.rootPrefix = rootPrefix;
    this.root = new Node(shapes);
    this.columns = columns;
    this.items = items;
    this.claimWholePaths(this.root);
    for (let level = [this.root]; level.length > 0;) level = this.claimLevel(level);
  }

  /** The unprefixed columns of a FROM item. */
  candidatesOf(item: number): Candidate[] {
    return this.unprefixed().filter(({ index }) => this.columns[index]!.items.includes(item));
  }

  /** The columns that the root may read. Nested properties may still take those with `AS` labels. */
  rootCandidates(): Candidate[] {
    return startingWith(this.rootPrefix, this.plain());
  }

  /** The columns that belong to no namespace. */
  private plain(): Candidate[] {
    return this.unprefixed().filter(({ index }) => {
      const { items, form } = this.columns[index]!;
      if (items.length === 0 || form === "labelled" || this.items.length === 1) return true;
      return items.some((item) => !this.claimedItems.has(item));
    });
  }

  private unprefixed(): Candidate[] {
    return this.columns.flatMap(({ label }, index) => (this.claimedColumns.has(index) ? [] : [{ index, name: label }]));
  }

  /** Makes a node for each nested property on the path that a label spells in full, such as `album$song$id`. */
  private claimWholePaths(parent: Node): void {
    const reached = parent
      .nestedNodes()
      .filter((node) => this.columns.some(({ label }) => afterPrefix(label, node.wholePrefix) !== undefined));
    parent.children.push(...reached);
    this.claimPrefixes(reached, (node) => node.wholePrefix);
    for (const node of reached) this.claimWholePaths(node);
  }

  /**
   * Matches the children of one level by their own prefix, and then by a FROM item's alias or table. Returns those
   * that may have columns at or below them.
   */
  private claimLevel(parents: readonly Node[]): Node[] {
    const reached = new Set(parents.flatMap((parent) => parent.children));
    const fresh = parents.flatMap((parent) =>
      parent
        .nestedNodes()
        .filter((node) => !parent.children.some((child) => child.via[0] === node.via[0]))
        .filter((node) => !this.isReadWhole(node)),
    );
    const level = [...reached, ...fresh].filter((node) => node.prefix === undefined);
    this.claimPrefixes(
      level.filter((node) => node.prefixed.length === 0),
      (node) => node.namespace,
    );
    this.claimItems(level, (item) => item.alias);
    this.claimItems(level, (item) => item.table);
    this.claimByPrefix([...reached, ...fresh].filter((node) => node.prefix !== undefined));
    const live = fresh.filter((node) => node.prefixed.length > 0 || node.item !== undefined || isWrapper(node));
    for (const node of live) node.parent!.children.push(node);
    return [...reached, ...live];
  }

  private claimByPrefix(nodes: readonly Node[]): void {
    const free = this.plain().filter(({ index }) => !this.shared.has(index));
    const claims = nodes.map((node) => {
      const found = prefixedColumns(node, this.offeredTo(node.parent!), free, this.columns);
      return { node, found, wanted: wantedBy(node, found, this.columns) };
    });
    for (const { node, found, wanted } of claims) {
      const competing = claims.filter((other) => other.wanted.some((index) => wanted.includes(index)));
      if (competing.length > 1 && competing[0]!.node === node) this.tieBetween(competing.map((other) => other.node));
      if (wanted.length > 0 || isWrapper(node)) node.prefixed = [...node.prefixed, ...found];
      for (const index of wanted) this.shared.add(index);
    }
  }

  private offeredTo(node: Node): Candidate[] {
    if (node === this.root) return this.rootCandidates();
    return [...node.prefixed, ...(node.item === undefined ? [] : this.candidatesOf(node.item))];
  }

  /** Whether one json or array column of the parent holds the whole property. */
  private isReadWhole({ parent, via }: Node): boolean {
    return candidatesFor(via[0]!, this.offeredTo(parent!), this.columns).some(({ index }) => {
      const { form, items } = this.columns[index]!;
      // An annotation asks for the namespace, so a table's column of the same name is only a last resort.
      return !via[0]!.nested!.annotated || form === "labelled" || items.length === 0;
    });
  }

  private claimPrefixes(nodes: readonly Node[], prefixOf: (node: Node) => readonly string[]): void {
    const wanted = nodes.map((node) => ({ node, candidates: this.candidatesUnder(node, prefixOf(node)) }));
    for (const { node, candidates } of wanted) {
      if (candidates.length === 0) continue;
      const competing = wanted
        .filter((other) => other.candidates[0]?.index === candidates[0]!.index)
        .map((other) => other.node);
      if (competing.length > 1 && competing[0] === node) this.tieBetween(competing);
      node.prefixed = candidates;
      for (const { index } of candidates) this.claimedColumns.add(index);
    }
  }

  private candidatesUnder(node: Node, prefix: readonly string[]): Candidate[] {
    return this.unprefixed().flatMap(({ index, name: label }) => {
      const name = afterPrefix(label, prefix);
      if (name === undefined) return [];
      // A longer path is a deeper node's, unless a column of this node has a separator in its own name.
      return !hasPrefix(name) || node.members.some((member) => matches(member, name)) ? [{ index, name }] : [];
    });
  }

  private claimItems(nodes: readonly Node[], nameOf: (item: ShapeItem) => string | undefined): void {
    const wanted = nodes
      .filter((node) => node.item === undefined && !this.hasKeyByPrefix(node))
      .map((node) => ({ node, items: this.itemsFor(node, nameOf) }));
    for (const { node, items } of wanted) {
      const [item] = items;
      if (item === undefined) continue;
      const competing = wanted.filter((other) => other.items.includes(item)).map((other) => other.node);
      if (items.length > 1) this.ties.push({ kind: "items", path: node.path, items });
      else if (competing.length > 1 && competing[0] === node) this.tieBetween(competing);
      node.item = item;
      for (const claimed of items) this.claimedItems.add(claimed);
    }
  }

  private itemsFor(node: Node, nameOf: (item: ShapeItem) => string | undefined): number[] {
    const namespace = loose(node.via[0]!.nested!.namespace);
    const lacking = node.members.filter((member) => !this.fills(member, node.prefixed));
    return this.freeItems().filter((item) => {
      const name = nameOf(this.items[item]!);
      if (name === undefined || loose(name) !== namespace) return false;
      return lacking.some((member) => this.fills(member, this.candidatesOf(item))) && !this.belongsToRoot(item, node);
    });
  }

  /** A back-reference, such as `song.movie` below a movie, must not take the FROM item that the root reads. */
  private belongsToRoot(item: number, node: Node): boolean {
    const sameType = node.isSameType(this.root);
    if (!sameType && node.parent === this.root) return false;
    const identifying = this.root.scalars.find((member) => member.key) ?? this.root.scalars[0];
    if (!identifying || !this.fills(identifying, this.candidatesOf(item))) return false;
    const { alias, table } = this.items[item]!;
    const namedByTable = table !== undefined && (loose(alias) !== node.namespace.join("") || alias === table);
    return !this.freeItems().some((index) => {
      const other = this.items[index]!;
      if (index === item || !this.fills(identifying, this.candidatesOf(index))) return false;
      // A subquery or view that comes first may be a page of the root's table; one that is joined to it is not.
      return !sameType || !namedByTable || other.table === table || (!other.isTable && index < item);
    });
  }

  private hasKeyByPrefix(node: Node): boolean {
    const keys = node.members.filter((member) => member.key);
    return keys.length > 0 && keys.every((member) => this.fills(member, node.prefixed));
  }

  private fills(member: Member, candidates: readonly Candidate[]): boolean {
    return candidatesFor(member, candidates, this.columns).length > 0;
  }

  private freeItems(): number[] {
    return [...this.items.keys()].filter((item) => !this.claimedItems.has(item));
  }

  private tieBetween(nodes: readonly Node[]): void {
    const { namespace, prefix } = nodes[0]!.via[0]!.nested!;
    this.ties.push({ kind: "nodes", paths: nodes.map((node) => node.path), namespace: prefix ?? namespace });
  }
}

/** An object that only groups other objects has no column of its own to be found by. */
function isWrapper(node: Node): boolean {
  return node.via[0]!.nested!.kind === "one" && node.scalars.length === 0 && !node.isRecursive;
}
