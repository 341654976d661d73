/** The part of the config that shapes generated code. */
export interface CodeSettings {
  /** The strategy for properties that no `@Naming` covers. */
  readonly naming?: string;
  readonly namingStrategies: Readonly<Record<string, (property: string) => string>>;
  readonly timestampZone: "utc" | "local";
  /** The absolute path of the folder that holds the project's own copy of the runtime. */
  readonly runtime?: string;
  /** The absolute path of the file that gets a type for each table and view. */
  readonly tables?: string;
}

/** The part of the config that says where declarations are. Paths are absolute. */
export interface SourceSettings {
  /** The folder that globs are relative to. */
  readonly root: string;
  readonly tsconfig: string;
  /** Globs that stand in for the tsconfig's files. */
  readonly include?: readonly string[];
  readonly codecs: readonly string[];
}

/** The part of the config that says what to describe against. */
export interface SchemaSettings {
  /** The folder that `schema` is relative to, and where the default is looked for. */
  readonly root: string;
  /** Files, globs or migration folders. */
  readonly schema?: readonly string[];
  /** The URL of a live database; it wins over `schema`. */
  readonly database?: string;
  readonly searchPath?: readonly string[];
  readonly extensions: readonly string[];
  readonly placeholders?: Readonly<Record<string, string>>;
  readonly cacheDirectory: string;
}

/** The part of the config that says what becomes of warnings. No cached result depends on it. */
export interface WarningSettings {
  /** A warning fails the run. */
  readonly strict: boolean;
  /** The codes that are silenced in the whole project. */
  readonly allowed: readonly string[];
}
