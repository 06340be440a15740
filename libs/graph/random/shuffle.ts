import type { Random } from './random.js';

/** Fisher-Yates, in place. */
export function shuffle<Items extends Int32Array | number[]>(items: Items, random: Random): Items {
  for (let last = items.length - 1; last > 0; last--) {
    const other = random.below(last + 1);
    const item = items[last];
    items[last] = items[other];
    items[other] = item;
  }
  return items;
}

export function identity(count: number): Int32Array {
  const items = new Int32Array(count);
  for (let i = 0; i < count; i++) items[i] = i;
  return items;
}

/** The numbers 0 to `count` − 1 in a random order. */
export function permutation(count: number, random: Random): Int32Array {
  return shuffle(identity(count), random);
}

/** The same in one pass. It draws in another order, on which the twin of each seed depends. */
export function scramble(count: number, random: Random): Int32Array {
  const items = new Int32Array(count);
  for (let i = 1; i < count; i++) {
    const j = random.below(i + 1);
    items[i] = items[j];
    items[j] = i;
  }
  return items;
}
