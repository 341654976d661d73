import { types } from "node:util";

export type Method = (...args: unknown[]) => unknown;
export type Methods = Readonly<Record<string, Method>>;

/** Runs work with the instance's ambient session set to the proxy's. */
type InSession = <T>(work: () => T) => T;

/** A proxy that has `methods` in place of the instance's own. It is `this` in the class's code. */
export function proxyAsThis<D extends object>(instance: D, methods: Methods): D {
  return new Proxy(instance, {
    get: (target, key, receiver): unknown =>
      Object.hasOwn(methods, key) ? methods[key as string] : Reflect.get(target, key, receiver),
    set: (target, key, value) => Reflect.set(target, key, value),
  });
}

/** A proxy for a class whose `this` must be the instance. Its methods, getters and setters run through `inSession`. */
export function proxyAroundThis<D extends object>(instance: D, inSession: InSession, methods?: Methods): D {
  const wrappers = new WeakMap<Method, Method>();

  function wrap(method: Method): Method {
    const isGenerator = types.isGeneratorFunction(method);
    // A proxy keeps the function's own properties, and `new`.
    const wrapper = new Proxy(method, {
      apply(_, self, values: unknown[]): unknown {
        // The wrapper was assigned back to the instance, as spies do, and the class's own code is calling it.
        if (self === instance) return method.apply(instance, values);
        const result = inSession(() => method.apply(instance, values));
        if (isGenerator) return resumeInSession(result as Methods, inSession);
        return result === instance ? proxy : result;
      },
    });
    wrappers.set(method, wrapper);
    return wrapper;
  }

  const proxy: D = new Proxy(instance, {
    get(_, key): unknown {
      if (methods && Object.hasOwn(methods, key)) return methods[key as string];
      const value: unknown = inSession(() => Reflect.get(instance, key));
      if (typeof value !== "function" || key === "constructor" || isFrozenProperty(instance, key)) return value;
      return wrappers.get(value as Method) ?? wrap(value as Method);
    },
    set: (_, key, value) => inSession(() => Reflect.set(instance, key, value)),
  });
  return proxy;
}

/** A generator's body runs in the async context of whoever resumes it, not in that of the call that made it. */
function resumeInSession(generator: Methods, inSession: InSession): Methods {
  for (const name of ["next", "return", "throw"]) {
    const resume = generator[name]!;
    const value: Method = (...values) => inSession(() => resume.apply(generator, values));
    Object.defineProperty(generator, name, { value, writable: true, configurable: true });
  }
  return generator;
}

/** JavaScript forbids a proxy to give another value for such a property. */
function isFrozenProperty(instance: object, key: PropertyKey): boolean {
  const property = Object.getOwnPropertyDescriptor(instance, key);
  return property?.writable === false && !property.configurable;
}
