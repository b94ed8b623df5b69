/** @template T @param {() => T} work @returns {{ ms: number, result: T }} */
export function timedOnce(work) {
  const began = performance.now();
  return { result: work(), ms: performance.now() - began };
}

/** The median time of `work`, run again and again for about `budgetMs` after a warm-up, and its result.
 * @template T @param {() => T} work @param {number} [budgetMs] @returns {{ ms: number, result: T }} */
export function timed(work, budgetMs = 1500) {
  const result = work();
  const times = [];
  for (const end = performance.now() + budgetMs; times.length < 3 || performance.now() < end;) {
    times.push(timedOnce(work).ms);
  }
  return { ms: median(times), result };
}

/** @param {number[]} values @returns {number} */
export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}
