import { MappingError } from "../errors.js";
import type { Row } from "../rows/row.js";
import { ValueError } from "../value-error.js";
import { TYPE_IDS } from "../values/type-ids.js";
import type { RowReader } from "./children.js";
import type { FoldFactory } from "./fold.js";

/** An entity of a tree. It is built after its children, so that a constructor sees them all. */
export interface TreeBranch<T> {
  /** It is a variant of a union that has no property for children. */
  readonly isChildless?: boolean;
  add(row: Row): void;
  finish(children: T[]): T;
}

export interface TreeColumns {
  readonly key: readonly number[];
  readonly parent: readonly number[];
  /** Other collections are folded too, so that several rows can be of one entity. */
  readonly repeats: boolean;
  /** Of the parent's key, for messages. */
  readonly label: string;
}

interface TreeNode<T> {
  readonly branch: TreeBranch<T>;
  readonly parent: string | null;
  readonly children: TreeNode<T>[];
  value: T | undefined;
}

/** Spells a key alike in columns of different types and widths. A key with a NULL in it refers to nothing. */
function spell(row: Row, columns: readonly number[]): string {
  let spelling = "";
  for (const column of columns) {
    const value = row.key(column);
    const part = row.fields[column]!.typeId === TYPE_IDS.bpchar ? `${value}`.replace(/ +$/, "") : `${value}`;
    spelling += value === null ? "," : `${part.length}:${part}`;
  }
  return spelling;
}

/** Arranges rows into trees by their parents' keys. Roots and siblings keep the order of their rows. */
export class Forest<T> {
  private readonly columns: TreeColumns;
  private readonly open: RowReader<TreeBranch<T>>;
  private readonly nodes = new Map<string, TreeNode<T>>();

  constructor(columns: TreeColumns, open: RowReader<TreeBranch<T>>) {
    this.columns = columns;
    this.open = open;
  }

  add(row: Row): void {
    const { columns } = this;
    const key = spell(row, columns.key);
    const parent = columns.parent.some((column) => row.isNull(column)) ? null : spell(row, columns.parent);
    let node = this.nodes.get(key);
    if (!node) {
      this.nodes.set(key, (node = { branch: this.open(row), parent, children: [], value: undefined }));
    } else if (!columns.repeats || node.parent !== parent) {
      throw row.refuse(columns.key[0]!, new ValueError("repeats a key of the tree", "Select each row of it once."));
    }
    node.branch.add(row);
  }

  finish(): T[] {
    const roots: TreeNode<T>[] = [];
    for (const node of this.nodes.values()) {
      const parent = node.parent === null ? undefined : this.nodes.get(node.parent);
      if (parent?.branch.isChildless) {
        throw this.error("names a parent whose variant has no children. Give that variant the property too.");
      }
      (parent?.children ?? roots).push(node);
    }
    // Level by level, and then backwards, since a tree can be deeper than the call stack.
    const reached = [...roots];
    for (const node of reached) for (const child of node.children) reached.push(child);
    if (reached.length < this.nodes.size) {
      throw this.error("makes a row its own ancestor. Break the cycle, or select NULL as a root's parent.");
    }
    const valuesOf = (nodes: TreeNode<T>[]): T[] => nodes.map((node) => node.value!);
    for (const node of reached.reverse()) node.value = node.branch.finish(valuesOf(node.children));
    return valuesOf(roots);
  }

  private error(problem: string): MappingError {
    const error = new MappingError(`column "${this.columns.label}" ${problem}`);
    error.column = this.columns.label;
    return error;
  }
}

/** One result for each root of a tree. */
export function foldTree<T>(columns: TreeColumns, open: RowReader<TreeBranch<T>>): FoldFactory<T> {
  return () => new Forest(columns, open);
}
