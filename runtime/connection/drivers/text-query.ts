import { SqlmapError } from "../../errors.js";
import type { PgClient, PgResult } from "./types.js";

interface NativeQuery {
  submit(client: PgClient): void;
}

type NativeQueryClass = new (config: object, done: (error: Error | null, result: PgResult) => void) => NativeQuery;

const AS_TEXT = { getTypeParser: () => (text: string) => text };

/** Runs a query with every value left as the server spelled it, whatever type parsers the application has set. */
export function queryAsText(client: PgClient, config: object): Promise<PgResult> {
  const { native } = client;
  if (!native) return client.query({ ...config, types: AS_TEXT });
  if (client.pipeline) throw new SqlmapError("cannot use pg-native in pipeline mode.");

  // pg-native ignores a query's own parsers, so the client's are swapped for just as long as this query runs.
  return new Promise((resolve, reject) => {
    const { Query } = client.constructor as unknown as { Query: NativeQueryClass };
    const types = native._types;
    const query = new Query(config, (error, result) => {
      native._types = types;
      if (error) reject(error);
      else resolve(result);
    });
    const { submit } = query;
    query.submit = () => {
      native._types = AS_TEXT;
      submit.call(query, client);
    };
    void client.query(query);
  });
}
