import type { PGlite } from "@electric-sql/pglite";
import type { Refusal } from "../engine.js";
import { type Action, actionFor } from "../script/actions.js";
import { split } from "../script/split.js";
import { refuseLostRows } from "./lost-rows.js";
import { describe, type Outcome, run } from "./queries.js";
import { recoveryFor, withoutOrphans } from "./recovery.js";

/**
 * SQLSTATEs that a commit cures: the statement refuses a transaction, commits by itself, uses a new enum value, meets
 * pending trigger events, or finds the lock table full.
 */
const needsCommit = new Set(["25001", "2D000", "55P04", "55006", "53200"]);

/** Each statement costs more the more locks its transaction holds, so a long file commits as it goes. */
const statementsPerCommit = 50;

/** A statement whose effect a commit could end or judge too early: rows may be waiting on a deferred constraint. */
const holdsTransaction =
  /^(?!create|alter|drop|select\s+pg_catalog\.\w+\([^)]*false\)$|set\s+(?!local|constraints))|\bon\s+commit\b/i;

const buildsSql = /^do\b.*\bexecute\b.*\b(?:create|alter|drop)\s+(?:table|view|type)\b/is;

const syntaxError = "42601";

const done: Outcome = { ok: true, values: [] };

/**
 * Applies steps. A file runs in a transaction, as under most migration tools, so that SET LOCAL, LOCK and deferred
 * constraints work; a statement that cannot runs on its own, as under psql. So no tool's switch for this is needed.
 */
export class Loader {
  readonly #database: PGlite;
  readonly #searchPath: string;
  #isInOwnTransaction = false;
  #isHeld = false;
  #uncommitted = 0;

  constructor(database: PGlite, searchPath: string) {
    this.#database = database;
    this.#searchPath = searchPath;
  }

  async perform(action: Action, sql: string): Promise<Outcome | Refusal> {
    switch (action) {
      case "run":
        await this.#commitIfDue(sql);
        return (buildsSql.test(sql) && (await refuseLostRows(this.#database, sql))) || this.#runWithRecovery(sql);
      case "try":
        return this.#try(sql);
      case "check":
        return this.#check(sql);
      case "runResults":
        return (await refuseLostRows(this.#database, sql)) ?? this.#runResults(sql);
      case "savepoint":
        return run(this.#database, sql);
      case "begin":
      case "commit":
      case "rollback":
        return this.#turnTransaction(action);
      case "reset":
        await this.#settleDeferredKeys();
        this.#isInOwnTransaction = this.#isHeld = false;
        return run(this.#database, "commit", "discard all", `set search_path = ${this.#searchPath}`, "begin");
    }
  }

  async #commitIfDue(next: string): Promise<void> {
    this.#isHeld ||= holdsTransaction.test(next);
    if (this.#isHeld || this.#isInOwnTransaction || ++this.#uncommitted < statementsPerCommit) return;
    this.#uncommitted = 0;
    await run(this.#database, "commit", "begin");
  }

  async #turnTransaction(action: "begin" | "commit" | "rollback"): Promise<Outcome | Refusal> {
    // Outside the script's own BEGIN there is nothing to roll back, and inside it a second BEGIN does nothing.
    const wasInOwn = this.#isInOwnTransaction;
    this.#isInOwnTransaction = action === "begin";
    if (action === "begin" && wasInOwn) return done;
    await this.#settleDeferredKeys();
    return run(this.#database, action === "rollback" && wasInOwn ? "rollback" : "commit", "begin");
  }

  /** Gives the last refusal if nothing cures it, with a position only where that is in `sql`. */
  async #runWithRecovery(sql: string): Promise<Outcome | Refusal> {
    const tried = new Set<string>();
    for (let text = sql; ;) {
      const outcome = await this.#run(text);
      if (outcome.ok) return outcome;
      const refusal = text === sql ? outcome : { ok: outcome.ok, code: outcome.code, message: outcome.message };
      const recovery = await recoveryFor(this.#database, text, outcome);
      if (!recovery || tried.has(JSON.stringify(recovery))) return refusal;
      tried.add(JSON.stringify(recovery));
      if ("instead" in recovery) text = recovery.instead;
      else if (!(await this.#run(recovery.first)).ok) return refusal;
    }
  }

  /** Rows that wait on a deferred key may refer to rows that were left out. */
  async #settleDeferredKeys(): Promise<void> {
    for (let last: string | undefined; this.#isHeld;) {
      const outcome = await run(this.#database, "savepoint sqlmap", "set constraints all immediate");
      await run(this.#database, "rollback to sqlmap", "release sqlmap");
      const cure = outcome.ok ? undefined : withoutOrphans(outcome);
      if (cure === undefined || cure === last) return;
      await this.#run((last = cure));
    }
  }

  async #run(sql: string): Promise<Outcome | Refusal> {
    const outcome = await run(this.#database, "savepoint sqlmap", sql, "release sqlmap");
    if (outcome.ok) return outcome;
    await run(this.#database, "rollback to sqlmap", "release sqlmap");
    if (!needsCommit.has(outcome.code)) return outcome;
    const alone = await run(this.#database, "commit", sql);
    await run(this.#database, "begin");
    return alone;
  }

  async #try(sql: string): Promise<Outcome | Refusal> {
    const outcome = await this.#run(sql);
    return outcome.ok || outcome.code === syntaxError ? outcome : done;
  }

  async #check(sql: string): Promise<Outcome | Refusal> {
    const description = await describe(this.#database, sql);
    return description.ok ? done : description;
  }

  async #runResults(sql: string): Promise<Outcome | Refusal> {
    const query = await this.#run(sql);
    if (!query.ok) return query;
    for (const script of query.values) {
      for (const piece of split(script)) {
        const action = piece.kind === "statement" ? actionFor(piece.outline) : "run";
        const outcome = await this.perform(action, script.slice(piece.start, piece.end));
        // Its position would be in text that stands in no file.
        if (!outcome.ok) return { ok: false, code: outcome.code, message: outcome.message };
      }
    }
    return done;
  }
}
