import type { Dashboard } from '../data.js';

/** Keeps a function's latest result for each dashboard, so that a change of another filter does not compute it again. */
export function cached<Result, Key = void>(
  compute: (data: Dashboard, key: Key) => Result,
): (data: Dashboard, key: Key) => Result {
  const latest = new WeakMap<Dashboard, { readonly key: Key; readonly result: Result }>();
  return (data, key) => {
    let entry = latest.get(data);
    if (!entry || entry.key !== key) {
      entry = { key, result: compute(data, key) };
      latest.set(data, entry);
    }
    return entry.result;
  };
}
