/** What the loader does with a statement. */
export type Action =
  | "run"
  /** Only parse it. That still finds a missing semicolon, which would hide the next statement inside this one. */
  | "check"
  /** Run it; only a syntax error counts. */
  | "try"
  /** Run it, and then each value that it returns: psql's `\gexec`. */
  | "runResults"
  | "begin"
  | "commit"
  | "rollback"
  | "savepoint"
  /** Commit, and forget the session's settings: the end of a file, or psql's `\connect`. */
  | "reset";

const transactionControl: readonly (readonly [RegExp, Action])[] = [
  [/^(?:savepoint|release|rollback(?: work| transaction)? to) /, "savepoint"],
  [/^(?:begin|start transaction)(?: (?:work|transaction))?(?:$| (?:isolation|read|not|deferrable)\b)/, "begin"],
  [/^(?:commit|end)(?: (?:work|transaction))?(?: and chain| and no chain)?$/, "commit"],
  [/^(?:rollback|abort)(?: (?:work|transaction))?(?: and chain| and no chain)?$/, "rollback"],
];

/** Settings that decide what later statements mean. The others tune a server that is not this one. */
const meaningfulSetting =
  /^set (?:session |local )?(?:"?search_path|schema|constraints|check_function_bodies|session_replication_role|datestyle|intervalstyle|timezone|time zone|xmloption|\S+ \.)/;

/** Statements that need roles, files, other databases or other servers, and change no statement's description. */
const administration = [
  /^(?:create|alter|drop) (?:database|role|user|group|tablespace|publication|subscription|system|owned) /,
  /^(?:grant|revoke|reassign|alter default privileges|comment|security label|set) /,
  /^alter (?!.* rename )[^,]* owner to \S+$/,
  /^(?:vacuum|analy[sz]e|cluster|reindex|checkpoint|refresh|copy|load|listen|notify)\b/,
  /^reset (?!all$|search_path$)/,
];

/** The comments that editors and the `tables` file show. */
const shownComment = /^comment on (?:table|column|view|materialized view|foreign table|function) /;

/** A placeholder or a psql variable. A statement that is only checked needs no value for it. */
const placeholder = /\$ ?\{|^(?:[^":]|"[^"]*")*:/;

/** `outline` is a `Statement`'s. */
export function actionFor(outline: string): Action {
  const control = transactionControl.find(([pattern]) => pattern.test(outline));
  if (control) return control[1];
  // `pg_dump --schema=public` creates the schema that every database starts with.
  if (/^create schema "?public"?$/.test(outline)) return "try";
  if (shownComment.test(outline) && !placeholder.test(outline)) return "try";
  if (meaningfulSetting.test(outline)) return "run";
  return administration.some((pattern) => pattern.test(outline)) ? "check" : "run";
}
