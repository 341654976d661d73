import path from "node:path";

const postgres = /^(?:postgres(?:ql)?|pg|pgsql|psql)$/i;
const otherDatabase =
  /^(?:sqlite3?|mysql|mariadb|mssql|sqlserver|oracle|h2|hsqldb|db2|derby|cockroach(?:db)?|clickhouse|spanner|cassandra)$/i;

/**
 * Leaves out what is written for other databases, where a folder or a part of the name (`1_a.mysql.up.sql`) says so and
 * other files name PostgreSQL. If one subfolder then holds everything, that is the migration folder.
 */
export function forPostgres(found: readonly string[], folder: string): { files: readonly string[]; folder: string } {
  const partsOf = (file: string): string[] =>
    path
      .relative(folder, file)
      .split(/[\\/.]/)
      .slice(0, -1);
  const names = (pattern: RegExp, file: string): boolean => partsOf(file).some((part) => pattern.test(part));
  const own = found.find((file) => names(postgres, file));
  if (own === undefined) return { files: found, folder };
  const replaced = new Set(found.filter(hasOwnVariantName).map(commonName));
  const files = found.filter(
    (file) => names(postgres, file) || !(names(otherDatabase, file) || replaced.has(commonName(file))),
  );
  const inner = path.join(folder, partsOf(own)[0]!);
  const holdsAll = postgres.test(path.basename(inner)) && files.every((file) => file.startsWith(inner + path.sep));
  return { files, folder: holdsAll ? inner : folder };
}

/** Under Pop, `1_a.postgres.up.sql` takes the place of `1_a.up.sql`. */
function hasOwnVariantName(file: string): boolean {
  return /\.postgres(?:\.autocommit)?\.up\.sql$/.test(file);
}

function commonName(file: string): string {
  return file.replace(/(?:\.postgres)?(?:\.autocommit)?(?=\.up\.sql$)/, "");
}
