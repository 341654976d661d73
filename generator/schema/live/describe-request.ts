import type pg from "pg";
import type { RawDescription } from "../engine.js";
import { type ServerField, toDescription } from "../protocol.js";

export interface Query {
  readonly text: string;
  readonly values: string[];
}

/**
 * Parses and describes `sql`, in one round trip. It is never bound, so it cannot run. `setup` runs before it, in the
 * same implicit transaction.
 */
export function requestDescription(client: pg.Client, setup: Query, sql: string): Promise<RawDescription> {
  return new Promise((resolve, reject) => {
    let parameterTypes: readonly number[] = [];
    let fields: readonly ServerField[] = [];
    // pg hands this message to no query, so it has to be taken from the connection.
    const onParameters = (message: { dataTypeIDs: number[] }): void => void (parameterTypes = message.dataTypeIDs);
    const request = {
      submit(connection: pg.Connection): void {
        connection.on("parameterDescription", onParameters);
        connection.stream.cork();
        connection.parse({ name: "", text: setup.text, types: [] }, true);
        connection.bind({ values: setup.values }, true);
        connection.execute({}, true);
        connection.parse({ name: "", text: sql, types: [] }, true);
        connection.describe({ type: "S", name: "" }, true);
        connection.sync();
        connection.stream.uncork();
      },
      handleDataRow(): void {},
      handleCommandComplete(): void {},
      handleRowDescription(message: { fields: ServerField[] }): void {
        fields = message.fields;
      },
      handleError(error: Error, connection: pg.Connection): void {
        connection.off("parameterDescription", onParameters);
        reject(error);
      },
      handleReadyForQuery(connection: pg.Connection): void {
        connection.off("parameterDescription", onParameters);
        resolve(toDescription(parameterTypes, fields));
      },
    };
    client.query(request);
  });
}
