/** Computes now, but hands over the result, or throws the error, only when asked. */
export function eagerly<T>(compute: () => T): () => T {
  try {
    const result = compute();
    return () => result;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}
