import type { Random } from '../random.js';

export function identity(count: number): Int32Array {
  const items = new Int32Array(count);
  for (let i = 0; i < count; i++) items[i] = i;
  return items;
}

/** The numbers below `count`, in random order. */
export function permutation(count: number, random: Random): Int32Array {
  const items = new Int32Array(count);
  for (let i = 1; i < count; i++) {
    const j = random.below(i + 1);
    items[i] = items[j];
    items[j] = i;
  }
  return items;
}
