/** The base of sqlmap's own errors. None of them holds a bound value. */
export class SqlmapError extends Error {
  override name = "SqlmapError";
  /** The statement that failed, such as `MovieDao.find`. The message starts with it. */
  statement?: string;
  /** In a batch or a COPY, the index of the item at fault. */
  declare item?: number;
  /** `57014` after `timeoutMs`, as for a statement that the server has cancelled. */
  declare code?: string;
}

/** A statement that must give exactly one result gave none. */
export class NoRowsError extends SqlmapError {
  override name = "NoRowsError";
}

/** A statement that may give one result at most gave more. */
export class TooManyRowsError extends SqlmapError {
  override name = "TooManyRowsError";
}

/** A column's value does not fit the declared type. */
export class MappingError extends SqlmapError {
  override name = "MappingError";
  /** The column's label. */
  column?: string;
}

/** An argument does not fit its parameter. Nothing was written. */
export class BindingError extends SqlmapError {
  override name = "BindingError";
  /** The parameter's path, such as `movie.director.name`. */
  parameter?: string;
}

/** The database no longer matches the schema that the code was generated against. */
export class SchemaDriftError extends SqlmapError {
  override name = "SchemaDriftError";
  /** The column's label, where one column is to blame. */
  column?: string;
}
