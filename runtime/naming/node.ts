import { matches, segmentsOf } from "./labels.js";
import { type Member, type Shape, type ShapeColumn, SOLE_COLUMN } from "./shape.js";

/** A column that a node may take, under the name that is left of its label. */
export interface Offer {
  readonly index: number;
  readonly name: string;
}

/** One place in the result's tree, while columns are being shared out. */
export class Node {
  readonly shapes: readonly Shape[];
  readonly parent: Node | undefined;
  /** The parent's members that lead here: several where the variants of a union share a property. */
  readonly via: readonly Member[];
  readonly members: readonly Member[];
  readonly namespace: readonly string[];
  readonly children: Node[] = [];
  prefixed: readonly Offer[] = [];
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

  get scalars(): Member[] {
    return this.members.filter((member) => !member.nested);
  }

  /** A node for each nested property. */
  nestedNodes(): Node[] {
    const groups = new Map<string, Member[]>();
    for (const member of this.members) {
      if (!member.nested) continue;
      const group = `${member.name}\0${member.nested.namespace}`;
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

export function offersFor(member: Member, offers: readonly Offer[], columns: readonly ShapeColumn[]): Offer[] {
  if (member === SOLE_COLUMN) return [...offers];
  return offers.filter(({ index, name }) => matches(member, name) && (!member.nested || columns[index]!.structured));
}
