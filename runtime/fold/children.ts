// These collect an entity's children from joined rows, for generated DAOs and run-time mappers alike.
import type { Key, Row } from "../rows/row.js";
import { ValueError } from "../value-error.js";
import { KeyIndex } from "./key-index.js";

/** Reads a whole value from one row. */
export type RowReader<T> = (row: Row) => T;

/** An entity that is made from several rows. It is built last, so that a constructor sees whole collections. */
export interface Branch<T> {
  add(row: Row): void;
  finish(): T;
}

/** A collection whose elements each come from one row. */
export class Leaves<T> extends KeyIndex {
  private readonly read: RowReader<T>;
  private readonly items: T[] = [];

  constructor(read: RowReader<T>) {
    super();
    this.read = read;
  }

  add(key: Key, row: Row): void {
    if (this.positionOf(key) === this.items.length) this.items.push(this.read(row));
  }

  finish(): T[] {
    return this.items;
  }
}

/** A collection whose elements have children of their own. */
export class Branches<T> extends KeyIndex {
  private readonly open: RowReader<Branch<T>>;
  private readonly branches: Branch<T>[] = [];

  constructor(open: RowReader<Branch<T>>) {
    super();
    this.open = open;
  }

  add(key: Key, row: Row): void {
    const position = this.positionOf(key);
    if (position === this.branches.length) this.branches.push(this.open(row));
    this.branches[position]!.add(row);
  }

  finish(): T[] {
    return this.branches.map((branch) => branch.finish());
  }
}

/** A to-one child that comes from one row. A child without a key is added with the key null. */
export class OneLeaf<T> {
  private readonly read: RowReader<T>;
  private readonly keyColumn: number;
  private key: Key = null;
  private value: T | undefined = undefined;

  /** `keyColumn` is named in the error for a second child. */
  constructor(read: RowReader<T>, keyColumn = 0) {
    this.read = read;
    this.keyColumn = keyColumn;
  }

  add(key: Key, row: Row): void {
    if (this.value === undefined) {
      this.value = this.read(row);
      this.key = key;
    } else if (key !== this.key) {
      const remedy = "Narrow the join to one row, or make the property a @OneToMany.";
      throw row.refuse(this.keyColumn, new ValueError("has two different keys for one to-one child", remedy));
    }
  }

  finish(): T | undefined {
    return this.value;
  }
}

/** A to-one child that has children of its own. */
export class OneBranch<T> {
  private readonly child: OneLeaf<Branch<T>>;

  constructor(open: RowReader<Branch<T>>, keyColumn?: number) {
    this.child = new OneLeaf(open, keyColumn);
  }

  add(key: Key, row: Row): void {
    this.child.add(key, row);
    this.child.finish()!.add(row);
  }

  finish(): T | undefined {
    return this.child.finish()?.finish();
  }
}
