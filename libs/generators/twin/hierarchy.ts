// A planned radial network can have shorter paths than a random one, since its large branches hang
// near the middle. These swaps move them there.
import { NONE } from '../../graph/arrays/lists.js';
import type { Random } from '../../graph/random/random.js';
import type { Wiring } from './wiring.js';

/** Offers this share of the stubs a swap that takes the larger branch nearer to its island's root. */
export function centralise(wiring: Wiring, share: number, random: Random): void {
  const { owners } = wiring;
  const { depths, roots, loads } = searchTrees(wiring);
  const moved = new Uint8Array(wiring.stubs);
  for (let left = Math.ceil(share * wiring.stubs); left > 0; left--) {
    const s = random.below(wiring.stubs);
    const t = wiring.anyLike(s, random);
    if (moved[s] || moved[t] || loads[s] === NONE || loads[t] === NONE) continue;
    const gain = (depths[owners[s]] - depths[owners[t]]) * (loads[s] - loads[t]);
    if (gain <= 0 || roots[owners[s]] !== roots[owners[t]] || !wiring.canSwap(s, t)) continue;
    wiring.swap(s, t);
    moved[s] = moved[t] = moved[wiring.mates[s]] = moved[wiring.mates[t]] = 1;
  }
}

/**
 * A breadth-first tree of each island, from its last vertex, which is of its highest degree. A
 * stub's load is the size of the branch beyond it: 0 off the tree, and NONE toward the root.
 */
function searchTrees({ count, offsets, targets, mates, stubs }: Wiring) {
  const depths = new Int32Array(count).fill(NONE);
  const [roots, upStubs, queue] = [0, 1, 2].map(() => new Int32Array(count));
  for (let root = count - 1, at = 0, end = 0; root >= 0; root--) {
    if (depths[root] !== NONE) continue;
    depths[(queue[end++] = root)] = 0;
    for (; at < end; at++) {
      const v = queue[at];
      roots[v] = root;
      for (let stub = offsets[v]; stub < offsets[v + 1]; stub++) {
        const w = targets[stub];
        if (depths[w] !== NONE) continue;
        depths[(queue[end++] = w)] = depths[v] + 1;
        upStubs[w] = mates[stub];
      }
    }
  }
  const sizes = new Int32Array(count).fill(1);
  const loads = new Int32Array(stubs);
  for (const v of queue.reverse()) {
    if (depths[v] === 0) continue;
    sizes[targets[upStubs[v]]] += sizes[v];
    loads[mates[upStubs[v]]] = sizes[v];
    loads[upStubs[v]] = NONE;
  }
  return { depths, roots, loads };
}
