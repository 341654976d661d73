import { setImmediate } from "node:timers/promises";

/** Hears what the run is busy with, in a few words. */
export type Progress = (activity: string) => void;

/** Lets signals and the database's messages through, between stretches of work that never wait. */
export const breathe = (): Promise<void> => setImmediate();
