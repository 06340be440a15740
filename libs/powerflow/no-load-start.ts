// The magnitudes that the set points and ratios give if nothing is drawn. Where ratios are far from
// nominal, a flat start sends huge currents through the transformers, and this one sends none.
import { edgeOf, sideOf } from '../graph/arrays/ends.js';
import { doubles } from '../graph/arrays/slab.js';
import { tapOf } from './branch.js';
import { PQ } from './network.js';
import type { Newton } from './newton.js';

export function placeAtNoLoad(newton: Newton): void {
  const { network, mismatch } = newton;
  const { lu } = newton.steps();
  const { grid, size, lines, start, neighbour, mutual, entryOfEnd, kind, setPoint } = network;
  const ratio = doubles(entryOfEnd.length);
  entryOfEnd.forEach((entry, end) => {
    const tap = tapOf(grid, lines[edgeOf(end)]);
    ratio[entry] = sideOf(end) ? tap : 1 / tap;
  });
  lu.factor({
    addRow(node, into) {
      into[4 * node] = 1;
      if (kind[node] !== PQ) into[4 * node + 3] = 1;
      for (let entry = start[node]; kind[node] === PQ && entry < start[node + 1]; entry++) {
        const weight = Math.hypot(mutual[2 * entry], mutual[2 * entry + 1]);
        into[4 * node + 3] += weight * ratio[entry];
        into[4 * neighbour[entry] + 3] -= weight;
      }
    },
  });
  mismatch.fill(0);
  for (let node = 0; node < size; node++) {
    if (kind[node] !== PQ) mismatch[2 * node + 1] = setPoint[node];
  }
  lu.solve(mismatch);
  for (let node = 0; node < size; node++) newton.place(node, mismatch[2 * node + 1], 0);
}
