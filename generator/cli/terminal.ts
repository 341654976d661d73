import { pathFrom } from "../files/paths.js";
import { prettyDiagnostics, summary } from "../report/pretty.js";
import { type Report, resultOf } from "../report/report.js";

export type Format = "pretty" | "json";

const CLEAR_LINE = "\r\x1b[K";

/** Diagnostics and progress go to standard error; the result, in words or as JSON, to standard output. */
export class Terminal {
  readonly #format: Format;
  readonly #interactive = process.stderr.isTTY === true && process.env["TERM"] !== "dumb";
  #showsProgress = false;

  constructor(format: Format) {
    this.#format = format;
  }

  readonly progress = (activity: string): void => {
    if (!this.#interactive || this.#format === "json") return;
    // A file's name may hold a line break or an escape.
    const line = `${activity.replace(/…$/, "").replace(/\p{Cc}/gu, " ")}…`;
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    this.#showsProgress = true;
  };

  clearProgress(): void {
    if (this.#showsProgress) process.stderr.write(CLEAR_LINE);
    this.#showsProgress = false;
  }

  /** `decorate` may add to the closing line. */
  show(report: Report, decorate = (line: string): string => line): void {
    this.clearProgress();
    const style = { cwd: process.cwd(), colour: this.#interactive && !process.env["NO_COLOR"] };
    if (this.#format === "json") {
      process.stdout.write(`${JSON.stringify(resultOf(report, (file) => pathFrom(style.cwd, file)))}\n`);
      return;
    }
    process.stderr.write(prettyDiagnostics(report.diagnostics, style));
    (report.ok ? process.stdout : process.stderr).write(`${decorate(summary(report, style))}\n`);
  }
}
