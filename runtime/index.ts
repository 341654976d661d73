export {
  ColumnName,
  Creator,
  Entity,
  Ignore,
  KeyColumn,
  Naming,
  NotNull,
  OneToMany,
  OneToOne,
  PrimaryKey,
  SingleValue,
  SqlBatch,
  SqlCopy,
  SqlQuery,
  SqlUpdate,
  StoredAsJson,
  Transaction,
  UseCodec,
  UseRowMapper,
  UseRowReducer,
  ValueColumn,
} from "./annotations.js";
export { BindingError, MappingError, NoRowsError, SchemaDriftError, SqlmapError, TooManyRowsError } from "./errors.js";
export type { Options, QueryEvent, TransactionOptions } from "./options.js";
export type { Codec, ColumnType, EntityMapper, RowCollector, RowReducer, RowView } from "./reducers/types.js";
