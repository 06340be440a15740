import { NONE } from '../../graph/arrays/lists.js';
import { Series } from '../../graph/connectivity/series.js';
import { Random } from '../../graph/random/random.js';
import type { SupplyGraph } from './supply-graph.js';
import { NO_LOSS, type Loss } from './loss.js';
import type { Ranking } from './ranking.js';
import { Split } from './split.js';

const LABEL_SEED = 1;
/** A block of pairs this narrow is cheaper to try than to bound. */
const NARROW = 8;

/** Indices into `series.edges`: the pairs with one line from each of two inclusive ranges. */
type Block = [firstLow: number, firstHigh: number, secondLow: number, secondHigh: number];

/** A network's cuts. The loss of any bus, line or pair of lines follows without a search. */
export class Screen extends Split {
  readonly series: Series;

  constructor(network: SupplyGraph) {
    super(network);
    const random = new Random(LABEL_SEED);
    this.series = new Series(this.forest, () => random.next() * 2 ** 32);
  }

  /** The loss of any one or two lines, whether or not they are a minimal cut. */
  lossOfLines(a: number, b = NONE): Loss {
    const { forest, series } = this;
    const [cutsA, cutsB] = [forest.isBridge(a), b !== NONE && forest.isBridge(b)];
    if (cutsA !== cutsB) return this.atCut(cutsA ? a : b);
    if (!cutsA) {
      const inSeries = b !== NONE && series.of[a] !== NONE && series.of[a] === series.of[b];
      return inSeries ? this.atCut(a, b) : NO_LOSS;
    }
    if (forest.root[forest.below[a]] === forest.root[forest.below[b]]) return this.atBridges(a, b);
    const { lossWatts, lossPairs, busesCutOff } = this.atCut(a);
    this.atCut(b);
    return {
      lossWatts: lossWatts + this.lossWatts,
      lossPairs: lossPairs + this.lossPairs,
      busesCutOff: busesCutOff + this.busesCutOff,
    };
  }

  /** Offers the pairs of one class. Branch and bound spares a long ring most of its k² pairs. */
  rankPairs(series: number, ranking: Ranking): void {
    const { starts, edges } = this.series;
    const [first, last] = [starts[series], starts[series + 1] - 1];
    const blocks: Block[] = [[first, last - 1, first + 1, last]];
    for (let block = blocks.pop(); block; block = blocks.pop()) {
      const [i0, i1, j0, j1] = block;
      if (i1 - i0 < NARROW && j1 - j0 < NARROW) {
        for (let i = i0; i <= i1; i++) {
          for (let j = Math.max(j0, i + 1); j <= j1; j++) {
            ranking.consider(this.atCut(edges[i], edges[j]), NONE, edges[i], edges[j]);
          }
        }
      } else if (i0 < j1 && ranking.wants(...this.bound(block))) {
        const [i, j] = [(i0 + i1) >> 1, (j0 + j1) >> 1];
        if (i1 - i0 > j1 - j0) blocks.push([i + 1, i1, j0, j1], [i0, i, j0, j1]);
        else blocks.push([i0, i1, j0, j], [i0, i1, j + 1, j1]);
      }
    }
  }

  /** The subtrees under a class are nested, so a block's corners bound what its pairs enclose. */
  private bound([i0, i1, j0, j1]: Block): [watts: number, pairs: number] {
    const { below } = this.forest;
    const { edges } = this.series;
    const root = this.forest.root[below[edges[i0]]];
    const range = (sum: (top: number) => number): [number, number, number] => {
      const under = (i: number) => (below[edges[i]] === NONE ? 0 : sum(below[edges[i]]));
      return [Math.max(0, under(i1) - under(j0)), under(i0) - under(j1), sum(root)];
    };
    const [fewest, most, buses] = range((top) => this.busesUnder(top));
    const [leastWatts, mostWatts, watts] = range((top) => this.wattsUnder(top));
    const [fewestSources, mostSources, sources] = range((top) => this.sourcesUnder(top));
    const inside = fewestSources === 0 ? mostWatts : 0;
    const outside = mostSources === sources ? watts - leastWatts : 0;
    const evenest = Math.min(most, Math.max(fewest, buses >> 1));
    return [sources === 0 ? 0 : Math.max(inside, outside), 2 * evenest * (buses - evenest)];
  }
}
