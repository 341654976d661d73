import path from "node:path";
import type { Step } from "./script/step.js";

/** Shows how far the schema has loaded, and meanwhile holds back the progress of work that waits for it. */
export class LoadProgress {
  readonly #steps: readonly Step[];
  readonly #show: (text: string) => void;
  #files: readonly string[] = [];
  #isLoading = false;
  #waiting: string | undefined;

  constructor(steps: readonly Step[], show: (text: string) => void) {
    this.#steps = steps;
    this.#show = show;
  }

  start(): void {
    this.#isLoading = true;
    this.#files = [...new Set(this.#steps.flatMap(({ location }) => location?.file ?? []))];
    this.#show("Starting the embedded database");
  }

  /** `step` is an index in the steps. */
  reach(step: number): void {
    const file = this.#steps[step]?.location?.file;
    if (file === undefined) return this.#show("Loading the schema");
    this.#show(`Loading the schema (${this.#files.indexOf(file) + 1}/${this.#files.length}): ${this.#nameOf(file)}`);
  }

  finish(): void {
    this.#isLoading = false;
    if (this.#waiting !== undefined) this.#show(this.#waiting);
  }

  readonly showWhenLoaded = (activity: string): void => {
    this.#waiting = activity;
    if (!this.#isLoading) this.#show(activity);
  };

  /** Prisma and diesel give every file one name, and tell them apart by their folders. */
  #nameOf(file: string): string {
    const name = path.basename(file);
    const isShared = this.#files.some((other) => other !== file && other.endsWith(path.sep + name));
    return isShared ? `${path.basename(path.dirname(file))}/${name}` : name;
  }
}
