import { SqlmapError } from "../errors.js";
import type { RowReader } from "../fold/children.js";
import { columnsLabelled } from "../naming/labels.js";
import type { Row } from "../rows/row.js";
import type { Field } from "../statement.js";
import type { Zone } from "../values/zone.js";
import { columnError, columnReader } from "./column-reader.js";
import { unknownColumn } from "./column-types.js";
import { singleRowMapper, type SingleRowMapper } from "./mapper-fold.js";
import type { ColumnType, EntityMapper, RowView } from "./types.js";

/** A cache keyed by an object and a name. */
class Memo {
  private readonly known = new WeakMap<object, Map<string, unknown>>();

  get<T>(owner: object, name: string): T | undefined {
    return this.known.get(owner)?.get(name) as T | undefined;
  }

  set<T>(owner: object, name: string, value: T): T {
    this.known.set(owner, (this.known.get(owner) ?? new Map<string, unknown>()).set(name, value));
    return value;
  }
}

/** The readers of one result. Each label is looked up once, however many rows follow. */
export class ResultReaders {
  readonly fields: readonly Field[];
  private readonly zone: Zone;
  private readonly memo = new Memo();

  constructor(fields: readonly Field[], zone: Zone) {
    this.fields = fields;
    this.zone = zone;
  }

  column<T>(label: string, type: ColumnType<T>): RowReader<T> {
    const known = this.memo.get<RowReader<T>>(type, label);
    return known ?? this.memo.set(type, label, columnReader(this.fields, this.indexOf(label), type, this.zone));
  }

  entity<T>(mapper: EntityMapper<T>, prefix: string): SingleRowMapper<T> {
    const known = this.memo.get<SingleRowMapper<T>>(mapper, prefix);
    return known ?? this.memo.set(mapper, prefix, singleRowMapper(mapper, this.fields, prefix));
  }

  /** Calls `use` with a view that stops working when it returns. */
  withView<T>(row: Row, use: (view: RowView) => T): T {
    const view = new View(this, row);
    try {
      return use(view);
    } finally {
      view.expire();
    }
  }

  private indexOf(label: string): number {
    const labels = this.fields.map((field) => field.label);
    const found = columnsLabelled(label, labels);
    if (found.length > 1) throw columnError(label, "is ambiguous. Give each column its own label.");
    if (found.length === 0) throw columnError(label, `is not in the result, which has ${labels.join(", ") || "none"}.`);
    return found[0]!;
  }
}

class View implements RowView {
  readonly #readers: ResultReaders;
  #row: Row | undefined;

  constructor(readers: ResultReaders, row: Row) {
    this.#readers = readers;
    this.#row = row;
  }

  getColumn<T>(label: string, as = unknownColumn as ColumnType<T>): T {
    return this.#readers.column(label, as)(this.#current());
  }

  getRow<T>(mapper: EntityMapper<T>, prefix = ""): T {
    return this.#readers.entity(mapper, prefix).read(this.#current());
  }

  maybeRow<T>(mapper: EntityMapper<T>, prefix = ""): T | null {
    const entity = this.#readers.entity(mapper, prefix);
    return entity.isPresent(this.#current()) ? entity.read(this.#current()) : null;
  }

  expire(): void {
    this.#row = undefined;
  }

  #current(): Row {
    if (this.#row) return this.#row;
    throw new SqlmapError("a RowView was used after its row had passed. Read what you need before the call returns.");
  }
}
