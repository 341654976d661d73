export async function project(_schema: object, sql: string, _projection: object): Promise<string> {
  return sql;
}
