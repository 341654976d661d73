// What the main thread and the database's thread say to each other.
import type { Refusal } from "../engine.js";
import type { LoadPlan } from "../load-plan.js";

export interface WorkerData {
  readonly loadPlan: LoadPlan;
  readonly fingerprint: string;
  readonly cacheDirectory: string;
}

export type Request =
  | { readonly kind: "describe"; readonly sql: string }
  | { readonly kind: "query"; readonly sql: string; readonly values: readonly string[] };

/** Requests are answered in the order in which they came. After `refused` or `crashed`, none is. */
export type Reply =
  | { readonly kind: "answer"; readonly value: unknown }
  | { readonly kind: "loading"; /** The index of the first step of a file. */ readonly step: number }
  | { readonly kind: "loaded" }
  | {
      readonly kind: "refused";
      /** An index in the load plan's steps. */ readonly step: number;
      readonly refusal: Refusal;
    }
  | { readonly kind: "crashed"; readonly reason: string };
