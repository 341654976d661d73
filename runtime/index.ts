export type { BoundEntity } from "./adhoc/binder.js";
export type { AdHocParameters, AdHocQuery } from "./adhoc/query.js";
export {
  AllowWarning,
  ColumnName,
  ColumnPrefix,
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
export { databaseOf } from "./dao/database-of.js";
export { type Database, database } from "./dao/database.js";
export { withOptions } from "./dao/handles.js";
export { BindingError, MappingError, NoRowsError, SchemaDriftError, SqlmapError, TooManyRowsError } from "./errors.js";
export { configure } from "./execution/configure.js";
export type { Queryable } from "./execution/session.js";
export type { JsonCodec } from "./json-codec.js";
export type { Options, QueryEvent, TransactionOptions } from "./options.js";
export { column } from "./reducers/column.js";
export { mapReducer } from "./reducers/reduce.js";
export type { ColumnType, EntityMapper, RowCollector, RowReducer, RowView } from "./reducers/types.js";
export type { PgRange } from "./values/range.js";
export type { Codec } from "./values/types.js";
export { type Violation, violationOf } from "./violation.js";
