// Which contingencies of one region are worse now than in its normal state, and why.
import { NONE } from '../../graph/arrays/lists.js';
import { limits } from '../../grid/limits.js';
import { toWatts } from '../../topology/totals.js';
import { Attribution, departureOrder, subjectsOf, type Departure } from './departures.js';
import { TopList } from './top-list.js';
import { NO_LOSS, type Loss } from './loss.js';
import { contingencyLoss, Ranking, simplerFirst, type ContingencyLoss } from './ranking.js';
import type { Screen } from './screen.js';
import type { Screening } from './screening.js';

export interface ExposureThresholds {
  contingencyMw: number;
  contingencyBuses: number;
}

/** A loss is materially worse once it has grown by this factor, or by the threshold itself. */
const MATERIAL_GROWTH = 1.2;
const LISTED = 5;

/** The exposed contingencies that have the same causes. */
export interface Exposure {
  causes: Set<Departure>;
  /** The causes as an operator names them, which tell one exposure from another. */
  subjects: Departure[];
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

type Faults = NonNullable<Screening['faults']>;

export class Exposures {
  /** False if some lines in series were too many for all their pairs to be examined. */
  readonly complete: boolean = true;
  private readonly byCause = new Map<string, Exposure>();
  private readonly bySubjects = new Map<string, Exposure>();
  private readonly subjects = new Map<Departure, Departure[]>();
  private readonly attribution: Attribution;
  private readonly now: Screen;
  private readonly normal: Screen;
  private readonly watts: number;
  private readonly wattsGrowth: number;
  private readonly buses: number;

  constructor(
    present: Screening,
    usual: Screening,
    private readonly departures: Departure[],
    thresholds: ExposureThresholds,
    /** Also takes what lies within the drift of measurements below a threshold. */
    near = false,
  ) {
    const { contingencyMw } = thresholds;
    const driftMw = near ? Math.max(limits.driftMw, limits.driftShare * contingencyMw) : 0;
    this.watts = toWatts(Math.max(0, contingencyMw - driftMw));
    this.wattsGrowth = MATERIAL_GROWTH * (near ? 1 - limits.driftShare : 1);
    this.buses = Math.max(1, thresholds.contingencyBuses);
    const now = (this.now = present.screen);
    this.normal = usual.screen;
    this.attribution = new Attribution(departures, now);
    if (present.faults) this.examineFaults(present.faults, usual.faults!);
    else this.examineSingles();
    const { series } = now;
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
    return [...this.bySubjects.values()];
  }

  private examineSingles(): void {
    const { now, normal } = this;
    const { forest, network } = now;
    for (let v = 0; v < network.graph.count; v++) {
      if (network.inService[v] === 0 || !this.matters(now.atBus(v))) continue;
      if (this.isWorse(now, normal.atBus(v))) this.add(contingencyLoss(now, v));
    }
    for (let edge = 0; edge < forest.below.length; edge++) {
      if (forest.isBridge(edge)) this.examine(edge, NONE);
    }
  }

  /** A zone counts once, under the first busbar or line in it whose fault has become worse. */
  private examineFaults(now: Faults, normal: Faults): void {
    const attribution = new Attribution(this.departures, now.split);
    const exposed = new Set<number>();
    for (const fault of now.zones.faults()) {
      if (exposed.has(fault.zone) || !this.matters(now.split.atBus(fault.zone))) continue;
      const usual = normal.zones.zoneOf(fault);
      if (!this.isWorse(now.split, usual === NONE ? NO_LOSS : normal.split.atBus(usual))) continue;
      exposed.add(fault.zone);
      this.add({ ...contingencyLoss(now.split, fault.zone), fault }, attribution);
    }
  }

  private examine(a: number, b: number): void {
    const { now, normal } = this;
    if (this.matters(now.atCut(a, b)) && this.isWorse(now, normal.lossOfLines(a, b))) {
      this.add(contingencyLoss(now, NONE, a, b));
    }
  }

  private matters({ lossWatts, busesCutOff }: Loss): boolean {
    return lossWatts > this.watts || busesCutOff >= this.buses;
  }

  private isWorse({ lossWatts, busesCutOff }: Loss, before: Loss): boolean {
    const grew = (value: number, from: number, least: number, growth: number) =>
      value >= least && (value > growth * from || value - from >= least);
    return (
      grew(lossWatts, before.lossWatts, this.watts + 1, this.wattsGrowth) ||
      grew(busesCutOff, before.busesCutOff, this.buses, MATERIAL_GROWTH)
    );
  }

  private add(exposed: ContingencyLoss, attribution = this.attribution): void {
    const causes = attribution.causes();
    const key = causes.join();
    const exposure = this.byCause.get(key) ?? this.exposureOf(causes);
    this.byCause.set(key, exposure);
    exposure.count++;
    exposure.worst.offer(exposed);
    if (exposed.edges.length < 2) exposure.singles++;
    if (exposed.edges.length !== 1 && exposed.fault?.kind !== 'line') return;
    const { worstLine } = exposure;
    if (!worstLine || worstFirst(exposed, worstLine) < 0) exposure.worstLine = exposed;
  }

  private exposureOf(indices: number[]): Exposure {
    const { grid } = this.now.network.scope;
    const causes = indices.map((index) => this.departures[index]);
    const unique = new Map<string, Departure>();
    for (const cause of causes) {
      if (!this.subjects.has(cause)) this.subjects.set(cause, subjectsOf(grid, cause));
      for (const one of this.subjects.get(cause)!) unique.set(`${one.kind} ${one.slot}`, one);
    }
    const subjects = [...unique.values()].sort((a, b) => departureOrder(grid, a, b));
    const key = subjects.map(({ kind, slot }) => `${kind} ${slot}`).join();
    const exposure = this.bySubjects.get(key) ?? {
      causes: new Set(),
      subjects,
      count: 0,
      singles: 0,
      worst: new TopList(LISTED, worstFirst),
      worstLine: undefined,
    };
    this.bySubjects.set(key, exposure);
    for (const cause of causes) exposure.causes.add(cause);
    return exposure;
  }
}
