import type { Connection } from "vscode-languageserver";

/** Shows work in the editor's status line, if it has one. Call the result with each step, and with nothing to end it. */
export function startProgress(connection: Connection): (activity?: string) => void {
  const begun = connection.window.createWorkDoneProgress().then(
    (progress) => (progress.begin("sqlmap", undefined, "Starting"), progress),
    () => undefined,
  );
  let hasEnded = false;
  return (activity) => {
    if (hasEnded) return;
    hasEnded = activity === undefined;
    void begun.then((progress) => (activity === undefined ? progress?.done() : progress?.report(activity)));
  };
}
