import { matches, segmentsOf } from "./labels.js";
import { type Member, type Shape, type ShapeColumn, SOLE_COLUMN } from "./shape.js";

/** A column that a node may read. `name` is its label without the node's prefix. */
export interface Candidate {
  readonly index: number;
  readonly name: string;
}

/** The root entity or a nested property, with the columns that have been assigned to it so far. */
export class Node {
  readonly shapes: readonly Shape[];
  readonly parent: Node | undefined;
  /** The parent's members that lead here: several where the variants of a union share a property. */
  readonly via: readonly Member[];
  readonly members: readonly Member[];
  readonly namespace: readonly string[];
  readonly children: Node[] = [];
  prefixed: readonly Candidate[] = [];
  item: number | undefined;

  constructor(shapes: readonly Shape[], parent?: Node, via: readonly Member[] = []) {
    this.shapes = shapes;
    this.parent = parent;
    this.via = via;
    this.members = shapes.flatMap((shape) => shape.members);
    this.namespace = via[0]?.nested ? segmentsOf(via[0].nested.namespace) : [];
  }

  get path(): string[] {
    return this.parent ? [...this.parent.path, this.via[0]!.name] : [];
  }

  get wholePrefix(): string[] {
    return [...(this.parent?.wholePrefix ?? []), ...this.namespace];
  }

  get prefix(): string | undefined {
    return this.via[0]?.nested!.prefix;
  }

  get scalars(): Member[] {
    return this.members.filter((member) => !member.nested);
  }

  /** A node for each nested property. */
  nestedNodes(): Node[] {
    const groups = new Map<string, Member[]>();
    for (const member of this.members) {
      if (!member.nested) continue;
      const group = `${member.name}\0${member.nested.namespace}\0${member.nested.prefix}`;
      groups.set(group, [...(groups.get(group) ?? []), member]);
    }
    return [...groups.values()].map(
      (via) => new Node([...new Set(via.flatMap((member) => member.nested!.shapes()))], this, via),
    );
  }

  isSameType(other: Node): boolean {
    return this.shapes.some((shape) => other.shapes.some(({ declaration }) => declaration === shape.declaration));
  }

  get isRecursive(): boolean {
    for (let above = this.parent; above; above = above.parent) if (this.isSameType(above)) return true;
    return false;
  }
}

export function candidatesFor(
  member: Member,
  candidates: readonly Candidate[],
  columns: readonly ShapeColumn[],
): Candidate[] {
  if (member === SOLE_COLUMN) return [...candidates];
  return candidates.filter(
    ({ index, name }) => matches(member, name) && (!member.nested || columns[index]!.structured),
  );
}
