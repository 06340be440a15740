// A random graph has short paths because its links go anywhere; a grid's lines join places that are
// close. So each vertex gets a made-up place on a line, and swaps shorten the links along it.
import type { Random } from '../../graph/random/random.js';
import { identity, scramble } from '../../graph/random/shuffle.js';
import type { Wiring } from './wiring.js';

export class Layout {
  /** The vertices class by class, and within a class by place. */
  readonly lineUp: Int32Array;
  /** By vertex: a permutation. */
  private readonly places: Int32Array;

  constructor(
    private readonly wiring: Wiring,
    private readonly random: Random,
  ) {
    this.places = scramble(wiring.count, random);
    this.lineUp = identity(wiring.count);
    this.sortClasses();
  }

  /** Offers each stub, with this chance, a swap that lowers the sum of the links' squared lengths. */
  shortenLinks(share: number): void {
    const { wiring, random, places, lineUp } = this;
    const { targets, offsets, firstVertex } = wiring;
    this.moveToNeighbours();
    wiring.classes.forEach(({ degree, buses }, c) => {
      const first = firstVertex[c];
      if (degree === 0 || buses === 1) return;
      // The best matching gives the nth far end along the line to the nth stub along it.
      const start = wiring.firstStub[c];
      const farEnds = wiring.mates.slice(start, start + degree * buses);
      const keys = new Int32Array(farEnds.length).map((_, i) => places[targets[start + i]]);
      orderBy(keys, wiring.count).forEach((far, rank) => {
        if (share < 1 && !random.chance(share)) return;
        const s = wiring.mates[farEnds[far]];
        const t = offsets[lineUp[first + Math.floor(rank / degree)]] + (rank % degree);
        if (s < start || s >= start + farEnds.length) return;
        const apart = places[wiring.owners[t]] - places[wiring.owners[s]];
        const gain = apart * (places[targets[s]] - places[targets[t]]);
        if (gain > 0 && wiring.canSwap(s, t)) wiring.swap(s, t);
      });
    });
  }

  /** Each vertex goes to the middle of its neighbours, and the line is then spaced evenly again. */
  private moveToNeighbours(): void {
    const { places } = this;
    const { count, offsets, targets } = this.wiring;
    const middles = places.map((own, v) => {
      let sum = own;
      for (let stub = offsets[v]; stub < offsets[v + 1]; stub++) sum += places[targets[stub]];
      return sum / (1 + offsets[v + 1] - offsets[v]);
    });
    orderBy(middles, count).forEach((v, place) => (places[v] = place));
    this.sortClasses();
  }

  private sortClasses(): void {
    const { count, classOf, firstVertex } = this.wiring;
    const next = firstVertex.slice();
    for (const v of orderBy(this.places, count)) this.lineUp[next[classOf[v]]++] = v;
  }
}

/** Indices in the order of their keys, which are below `range`. */
function orderBy(keys: Int32Array, range: number): Int32Array {
  if (64 * keys.length < range) return identity(keys.length).sort((a, b) => keys[a] - keys[b]);
  const starts = new Int32Array(range + 1);
  for (let i = 0; i < keys.length; i++) starts[keys[i] + 1]++;
  for (let key = 1; key < range; key++) starts[key] += starts[key - 1];
  const order = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) order[starts[keys[i]]++] = i;
  return order;
}
