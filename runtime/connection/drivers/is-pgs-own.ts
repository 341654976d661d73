const verdicts = /* @__PURE__ */ new WeakMap<object, boolean>();

/**
 * Whether a method is pg's own, and no wrapper, told by a private name that its source has. Identity would not tell:
 * a wrapper may sit on the prototype, and the application may have another copy of pg.
 */
export function isPgsOwn(method: object, privateName: string): boolean {
  if (!verdicts.has(method)) verdicts.set(method, String(method).includes(privateName));
  return verdicts.get(method)!;
}
