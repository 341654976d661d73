import { setImmediate } from "node:timers/promises";

/** Is called with what the run is busy with, in a few words. */
export type Progress = (activity: string) => void;

/**
 * Reading and formatting are synchronous, so signals and the database's messages would otherwise wait for their end.
 */
export const yieldToEventLoop = (): Promise<void> => setImmediate();
