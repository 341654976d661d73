import pg from "pg";
import { reasonOf } from "../problem.js";
import { cannotConnect, stoppedAnswering } from "./problems.js";
import { hide, passwordsIn } from "./url.js";

const defaultConnectSeconds = 10;
const answerSeconds = 60;

/** A connection whose every failure is a diagnostic without the password. */
export interface Connection {
  /** For messages: `the database "shop" at localhost:5432`. */
  readonly name: string;
  /** Runs `work` once all earlier work is over. */
  enqueue<T>(work: (client: pg.Client) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

export async function connect(url: string, signal?: AbortSignal): Promise<Connection> {
  const passwords = passwordsIn(url);
  const explain = (error: unknown): string => hide(passwords, reasonOf(error));
  let name = "the database";
  try {
    const client = createClient(url);
    name = `the database "${explain(client.database)}" at ${explain(client.host)}:${client.port}`;
    const connection = serve(client, name, explain);
    signal?.throwIfAborted();
    signal?.addEventListener("abort", () => client.connection.stream.destroy());
    await client.connect().catch((error: unknown) => {
      client.connection.stream.destroy();
      throw error;
    });
    return connection;
  } catch (error) {
    throw cannotConnect(name, explain(error));
  }
}

function createClient(url: string): pg.Client {
  const seconds = Number(/[?&]connect_timeout=(\d+)/.exec(url)?.[1] ?? defaultConnectSeconds);
  return new pg.Client({
    connectionString: url,
    connectionTimeoutMillis: seconds * 1000,
    fallback_application_name: "sqlmap",
  });
}

function serve(client: pg.Client, name: string, explain: (error: unknown) => string): Connection {
  let queue: Promise<unknown> = Promise.resolve();
  let lostBy: unknown;
  client.on("error", (error) => (lostBy ??= error));

  async function run<T>(work: (client: pg.Client) => Promise<T>): Promise<T> {
    const giveUp = (): unknown => client.connection.stream.destroy(new Error(`it was silent for ${answerSeconds} s`));
    const timer = setTimeout(giveUp, answerSeconds * 1000);
    try {
      return await work(client);
    } catch (error) {
      throw stoppedAnswering(name, explain(lostBy ?? error));
    } finally {
      clearTimeout(timer);
    }
  }

  return {
    name,
    enqueue(work) {
      const result = queue.then(() => run(work));
      queue = result.catch(() => {});
      return result;
    },
    async close() {
      // `end` waits for the server to close the socket, which one that has gone away never does.
      const timer = setTimeout(() => client.connection.stream.destroy(), 500);
      await client.end().finally(() => clearTimeout(timer));
    },
  };
}
