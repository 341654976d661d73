/** The time zone in which `timestamp` and `date` values are interpreted. */
export type Zone = "utc" | "local";

let zone: Zone = "utc";

/** The zone for ad hoc SQL, which has no generated code to carry one. */
export function adHocZone(): Zone {
  return zone;
}

/** Generated files call this under `timestampZone: "local"`, so that ad hoc SQL agrees with them. */
export function useLocalTimestamps(): void {
  zone = "local";
}
