/** Remembers a function's results by argument, `undefined` included. */
export function memoize<K, V>(compute: (key: K) => V): (key: K) => V {
  return rememberIn(new Map<K, V>(), compute);
}

/** Like `memoize`, for a function that may reach itself again: the inner call gets `meanwhile`. */
export function memoizeRecursive<K, V>(meanwhile: V, compute: (key: K) => V): (key: K) => V {
  const results = new Map<K, V>();
  return (key) => {
    if (results.has(key)) return results.get(key) as V;
    results.set(key, meanwhile);
    const result = compute(key);
    results.set(key, result);
    return result;
  };
}

export function once<V>(compute: () => V): () => V {
  const remembered = memoize<null, V>(compute);
  return () => remembered(null);
}

/** Like `memoize`, for as long as the argument lives: a fact of a syntax node outlasts the revision that asked for it. */
export function memoizeWeakly<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  return rememberIn(new WeakMap<K, V>(), compute);
}

interface Results<K, V> {
  get(key: K): V | undefined;
  has(key: K): boolean;
  set(key: K, value: V): unknown;
}

function rememberIn<K, V>(results: Results<K, V>, compute: (key: K) => V): (key: K) => V {
  return (key) => {
    const known = results.get(key);
    if (known !== undefined || results.has(key)) return known as V;
    const result = compute(key);
    results.set(key, result);
    return result;
  };
}
