// Generated code uses these to name a type that is not exported, through an exported type that refers to it.

export type ResultOf<Method> = Method extends (...args: never) => PromiseLike<infer T> | AsyncIterable<infer T>
  ? NonNullable<T>
  : never;

export type ArgumentsOf<Method> = Method extends (...args: infer Arguments) => unknown ? Arguments : never;

export type ElementOf<Collection> =
  Collection extends Iterable<infer T>
    ? NonNullable<T>
    : Collection extends AsyncIterable<infer T>
      ? NonNullable<T>
      : never;

export type KeyOf<M> = M extends ReadonlyMap<infer K, unknown> ? NonNullable<K> : never;

export type ValueOf<M> = M extends ReadonlyMap<unknown, infer V> ? NonNullable<V> : NonNullable<M[keyof M]>;

export type Writable<T> = { -readonly [K in keyof T]: T[K] };

/** For setting a member that is private or protected. */
export type Fields = Record<string, unknown>;
