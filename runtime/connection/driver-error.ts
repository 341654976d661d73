import { processWide } from "../process-wide.js";

/** An error of the server or the connection, with the fields that sqlmap looks at. */
export interface DriverError extends Error {
  code?: string | undefined;
  severity?: string | undefined;
  routine?: string | undefined;
  position?: string | undefined;
  statement?: string;
}

const driverErrors = /* @__PURE__ */ processWide("driverErrors", /* @__PURE__ */ new WeakSet<object>());

/** Marks an error as the driver's. The application's own errors take the same routes, and must not be touched. */
export function fromDriver(error: Error): DriverError {
  driverErrors.add(error);
  return error;
}

export function isDriverError(error: unknown): error is DriverError {
  return driverErrors.has(error as object);
}
