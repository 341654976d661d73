// Stubs of the extensions that the embedded database lacks. Each is installed as an extension, so that IF NOT EXISTS,
// SCHEMA, DROP EXTENSION and pg_extension behave as on a server.
import { quote } from "../../sql/identifiers.js";

/** The comment by which the catalog tells a stub from a true extension. */
export const stubComment = "sqlmap stub";

export const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

const comparisons = { "<": "lt", "<=": "le", "=": "eq", ">=": "ge", ">": "gt" };

/**
 * A base type that takes any text and any modifiers, and can be a key. It has the true type's name, so a cast to it
 * holds on a server. `delimiter` parts the elements of its arrays.
 */
export function opaqueType(type: string, delimiter = ","): string {
  const routine = (suffix: string): string => type.replace(/"?$/, `_stub_${suffix}$&`);
  const internal = (suffix: string, takes: string, gives: string, source: string): string =>
    `create function ${routine(suffix)}(${takes}) returns ${gives} language internal immutable strict as '${source}'`;
  const schema = /^.*\./.exec(type)?.[0] ?? "";
  const pair = `${type}, ${type}`;
  const operators = Object.keys(comparisons).map((sign, index) => `operator ${index + 1} ${schema}${sign}`);
  return [
    `create type ${type}`,
    internal("in", "cstring", type, "textin"),
    internal("out", type, "cstring", "textout"),
    internal("typmod", "cstring[]", "integer", "array_ndims"),
    `create type ${type} (input = ${routine("in")}, output = ${routine("out")}, typmod_in = ${routine("typmod")},
      like = text, delimiter = '${delimiter}')`,
    internal("cmp", pair, "integer", "byteacmp"),
    ...Object.entries({ ...comparisons, "<>": "ne" }).flatMap(([sign, name]) => [
      internal(name, pair, "boolean", `bytea${name}`),
      `create operator ${schema}${sign} (leftarg = ${type}, rightarg = ${type}, function = ${routine(name)})`,
    ]),
    `create operator class ${routine("ops")} default for type ${type} using btree
      as ${operators.join(", ")}, function 1 ${routine("cmp")}(${pair});`,
  ].join(";\n");
}

/** PostGIS's functions take a table as `table`, as `schema, table`, or as `catalog, schema, table`. */
function alteringTable(name: string, parameters: string, change: string, values: string): string {
  const prefixes = ["", "schema_name varchar,", "catalog_name varchar, schema_name varchar,"];
  const definitions = prefixes.map(
    (prefix) => `create function ${name}(${prefix} table_name varchar, column_name varchar ${parameters})
      returns text language plpgsql as $$ begin
        execute format('alter table %s ${change}',
          concat_ws('.', quote_ident(nullif(${prefix ? "schema_name" : "''"}, '')), quote_ident(table_name)), ${values});
        return '';
      end $$;`,
  );
  return definitions.join("\n");
}

const postgis = `
  ${opaqueType("geometry", ":")} ${opaqueType("geography", ":")}
  ${["box2d", "box3d", "spheroid"].map((name) => opaqueType(name)).join("")}
  create cast (geometry as geography) with inout as implicit;
  create cast (geography as geometry) with inout;
  create cast (text as geometry) with inout as implicit;
  create table spatial_ref_sys (
    srid integer primary key, auth_name varchar(256), auth_srid integer, srtext varchar(2048), proj4text varchar(2048));
  ${alteringTable(
    "addgeometrycolumn",
    ", new_srid integer, new_type varchar, new_dim integer, use_typmod boolean default true",
    "add %I %s",
    "column_name, (select oid::regtype from pg_type where typname = 'geometry')",
  )}
  ${alteringTable("dropgeometrycolumn", "", "drop %I", "column_name")}
  ${alteringTable("updategeometrysrid", ", new_srid integer", "alter %I set statistics -1", "column_name")}`;

/** A hypertable's time column becomes NOT NULL. */
const timescaledb = `
  create type dimension_info as (column_name name);
  create function by_range(column_name name, partition_interval anyelement default null::bigint,
    partition_func regproc default null) returns dimension_info language sql as 'select column_name';
  create function create_hypertable(relation regclass, dimension dimension_info,
    create_default_indexes boolean default true, if_not_exists boolean default false, migrate_data boolean default false)
    returns table (hypertable_id integer, created boolean) language plpgsql
    as $$ begin execute format('alter table %s alter %I set not null', relation, dimension.column_name); end $$;
  create function create_hypertable(relation regclass, time_column_name name, partitioning_column name default null,
    number_partitions integer default null, associated_schema_name name default null,
    associated_table_prefix name default null, chunk_time_interval anyelement default null::bigint,
    create_default_indexes boolean default true, if_not_exists boolean default false,
    partitioning_func regproc default null, migrate_data boolean default false)
    returns table (hypertable_id integer, schema_name name, table_name name, created boolean) language plpgsql
    as $$ begin execute format('alter table %s alter %I set not null', relation, time_column_name); end $$;`;

/** The extensions whose types are all known. A missing type may belong to any other. */
export const extensionScripts: ReadonlyMap<string, string> = new Map([
  ["postgis", postgis],
  ["timescaledb", timescaledb],
  ["http", ["method", "header", "request", "response"].map((name) => opaqueType(`http_${name}`)).join("")],
  ...["pg_partman", "pg_cron", "pg_tle", "pgtap", "pgaudit", "pg_repack"].map((name) => [name, ""] as const),
]);

/** SQL that writes the stub's files to the embedded database's file system, which is in memory. */
export function extensionStub(name: string, version = "1"): string {
  const files = {
    [`${name}.control`]: `default_version = '1'\nrelocatable = true\ncomment = '${stubComment}'\n`,
    [`${name}--${version}.sql`]: extensionScripts.get(name) ?? "",
  };
  const writes = Object.entries(files).map(
    ([file, text]) => `do $sqlmap$ begin
      execute format('copy (select string_to_table(%L, chr(10))) to %L', ${literal(text)},
        (select setting from pg_catalog.pg_config where name = 'SHAREDIR') || ${literal(`/extension/${file}`)});
    end $sqlmap$`,
  );
  return writes.join(";");
}

/** SQL that creates a stub of an object that `message` misses, taken to belong to one of the stubbed `extensions`. */
export function memberStub(message: string, outline: string, extensions: readonly string[]): string | undefined {
  const [, kind, name = ""] = /^([a-z -]+) "?(.*?)"? does not exist$/.exec(message) ?? [];
  if (kind === "language") return `create language ${quote(name)} handler plpgsql_call_handler`;
  if (kind === "foreign-data wrapper") return `create foreign data wrapper ${quote(name)}`;
  if (kind === "access method" && /^create (?:unlogged )?table /.test(outline))
    return `create access method ${quote(name)} type table handler heap_tableam_handler`;
  // A trigger must stay, since it may fill a column.
  if (kind === "function" && name.endsWith("()") && /^create (?:or replace |constraint )*trigger /.test(outline))
    return `create function ${name} returns trigger language internal as 'suppress_redundant_updates_trigger'`;
  // A dump creates `raster` with an older PostGIS, which held it.
  const mayOwnType = extensions.some(
    (each) => !extensionScripts.has(each) || (each === "postgis" && /\braster\b/.test(name)),
  );
  if (kind !== "type" || !mayOwnType || !/^(?:create|alter) (?:\w+ )*?(?:table|domain|type|function) /.test(outline))
    return undefined;
  return opaqueType(name.replace(/\[\]$/, "").split(".").map(quote).join("."));
}
