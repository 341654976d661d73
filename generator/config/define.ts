/** What `sqlmap.config.ts` exports. Paths and globs are relative to that file. */
export interface Config {
  /** SQL files, globs or migration folders. Default: `schema.sql`, or the usual migration folder. */
  schema?: string | readonly string[] | undefined;
  /** The URL of a live database to describe against instead of `schema`. Statements are described, never run. */
  database?: string | undefined;
  /** Default: `tsconfig.json`. */
  tsconfig?: string | undefined;
  /** Globs of the files that hold declarations. Default: the files of the tsconfig. */
  include?: string | readonly string[] | undefined;
  /** The naming strategy for types without `@Naming`: a built-in one, or a key of `namingStrategies`. */
  naming?: BuiltInNaming | (string & {}) | undefined;
  /** Your own naming strategies. Each turns a property's name into a column's. */
  namingStrategies?: Readonly<Record<string, (property: string) => string>> | undefined;
  /** Modules whose exported `Codec<T>` values serve every `T`. */
  codecs?: string | readonly string[] | undefined;
  /** The zone of `timestamp` and `date` values. Default: `"utc"`. */
  timestampZone?: "utc" | "local" | undefined;
  /** The schemas in which unqualified names are looked up, in order. */
  searchPath?: string | readonly string[] | undefined;
  /** Extensions to create in the embedded database before the schema is applied. */
  extensions?: string | readonly string[] | undefined;
  /** The values of placeholders in schema files, such as Flyway's `${name}` and graphile-migrate's `:NAME`. */
  placeholders?: Readonly<Record<string, string>> | undefined;
  /** A folder to write the runtime into, so that production needs `pg` alone. */
  runtime?: string | undefined;
  /** A file to write a type for each table and view into. */
  tables?: string | undefined;
  /** Makes a warning fail the run. Default: `false`. */
  strict?: boolean | undefined;
  /** The codes of warnings to silence in the whole project. */
  allowWarnings?: string | readonly string[] | undefined;
}

type BuiltInNaming = "snake_case" | "SCREAMING_SNAKE_CASE" | "camelCase" | "PascalCase" | "kebab-case" | "lowercase";

/** Gives the config its type. */
export function defineConfig(config: Config): Config {
  return config;
}
