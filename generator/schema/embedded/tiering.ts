import { setFlagsFromString } from "node:v8";

let suspensions = 0;

/**
 * Keeps V8 from optimising WebAssembly until the returned function is called, once. PGlite does too little here to earn
 * that back: it was over a third of a start's CPU time. V8's flags are the whole process's, so they are put back.
 */
export function suspendOptimiser(): () => void {
  if (suspensions++ === 0) setFlagsFromString("--no-wasm-tier-up --no-wasm-dynamic-tiering");
  return () => {
    if (--suspensions === 0) setFlagsFromString("--wasm-tier-up --wasm-dynamic-tiering");
  };
}
