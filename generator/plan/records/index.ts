export function planRecords(_columns: object, _bindings: readonly object[]): object | undefined {
  return undefined;
}
