// Which contingencies of one region are worse now than in its normal state, and why.
import { NONE } from '../../graph/arrays/lists.js';
import { limits } from '../../grid/limits.js';
import { toWatts } from '../../topology/totals.js';
import { Attribution, type Departure } from './departures.js';
import { TopList } from './top-list.js';
import type { Loss } from './loss.js';
import { contingencyLoss, Ranking, simplerFirst, type ContingencyLoss } from './ranking.js';
import type { Screen } from './screen.js';

export interface ExposureThresholds {
  contingencyMw: number;
  contingencyBuses: number;
}

/** A loss is materially worse once it has grown by this factor, or by the threshold itself. */
const MATERIAL_GROWTH = 1.2;
const LISTED = 5;

/** The exposed contingencies that have the same causes. */
export interface Exposure {
  causes: Departure[];
  count: number;
  /** How many of them are one bus or one line. */
  singles: number;
  worst: TopList<ContingencyLoss>;
  worstLine: ContingencyLoss | undefined;
}

export function lossOrder(a: Loss, b: Loss): number {
  return b.lossWatts - a.lossWatts || b.busesCutOff - a.busesCutOff;
}

const worstFirst = (a: ContingencyLoss, b: ContingencyLoss) =>
  lossOrder(a, b) || simplerFirst(a, b);

export class Exposures {
  /** False if some lines in series were too many for all their pairs to be examined. */
  readonly complete: boolean = true;
  private readonly byCause = new Map<string, Exposure>();
  private readonly attribution: Attribution;
  private readonly watts: number;
  private readonly buses: number;

  constructor(
    private readonly now: Screen,
    private readonly normal: Screen,
    private readonly departures: Departure[],
    thresholds: ExposureThresholds,
  ) {
    this.watts = toWatts(thresholds.contingencyMw);
    this.buses = Math.max(1, thresholds.contingencyBuses);
    this.attribution = new Attribution(departures, now, normal.network);
    const { forest, series, network } = now;
    for (let v = 0; v < network.graph.count; v++) {
      if (network.inService[v] === 0 || !this.matters(now.atBus(v))) continue;
      if (this.worseThan(normal.atBus(v))) this.add(contingencyLoss(now, v));
    }
    for (let edge = 0; edge < forest.below.length; edge++) {
      if (forest.isBridge(edge)) this.examine(edge, NONE);
    }
    const { starts, edges } = series;
    for (let c = 0; c < series.count; c++) {
      if (series.size(c) > limits.watchedSeriesLines) {
        const ranking = new Ranking(limits.watchedSeriesLines, 'lossMw');
        now.rankPairs(c, ranking);
        for (const pair of ranking.list()) this.examine(pair.edges[0], pair.edges[1]);
        this.complete = false;
        continue;
      }
      for (let i = starts[c]; i < starts[c + 1]; i++) {
        for (let j = i + 1; j < starts[c + 1]; j++) this.examine(edges[i], edges[j]);
      }
    }
  }

  list(): Exposure[] {
    return [...this.byCause.values()];
  }

  private examine(a: number, b: number): void {
    const { now, normal } = this;
    if (this.matters(now.atCut(a, b)) && this.worseThan(normal.lossOfLines(a, b))) {
      this.add(contingencyLoss(now, NONE, a, b));
    }
  }

  private matters({ lossWatts, busesCutOff }: Loss): boolean {
    return lossWatts > this.watts || busesCutOff >= this.buses;
  }

  private worseThan(before: Loss): boolean {
    const { lossWatts, busesCutOff } = this.now;
    const grew = (value: number, from: number, least: number) =>
      value >= least && (value > MATERIAL_GROWTH * from || value - from >= least);
    return (
      grew(lossWatts, before.lossWatts, this.watts + 1) ||
      grew(busesCutOff, before.busesCutOff, this.buses)
    );
  }

  private add(exposed: ContingencyLoss): void {
    const causes = this.attribution.causes();
    const key = causes.join();
    const exposure = this.byCause.get(key) ?? {
      causes: causes.map((index) => this.departures[index]),
      count: 0,
      singles: 0,
      worst: new TopList(LISTED, worstFirst),
      worstLine: undefined,
    };
    this.byCause.set(key, exposure);
    exposure.count++;
    exposure.worst.offer(exposed);
    if (exposed.edges.length < 2) exposure.singles++;
    if (exposed.edges.length !== 1) return;
    const { worstLine } = exposure;
    if (!worstLine || worstFirst(exposed, worstLine) < 0) exposure.worstLine = exposed;
  }
}
