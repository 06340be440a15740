import { fit, NONE } from '../../graph/arrays/lists.js';
import type { Change } from '../../grid/change.js';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import type { AlertCandidate } from '../../alerts/study-result.js';
import { regionsAround } from '../../grid/region.js';
import { NORMALLY_IN_SERVICE } from '../../grid/table.js';
import { departuresAt } from './departures.js';
import { exposureCandidate, jsonBytes } from './exposure-alert.js';
import { Exposures, lossOrder, type ExposureThresholds } from './exposures.js';
import { TopList } from './top-list.js';
import { Scope } from './scope.js';
import { SupplyGraph } from './supply-graph.js';
import type { Loss } from './loss.js';
import { Screen } from './screen.js';
import type { AlertTask, LiveStudy } from '../study.js';

/** The normal state of a smaller region is cheaper to screen again than to keep. */
const CACHED_BUSES = 200;

interface RankedExposure {
  loss: Loss;
  candidate: AlertCandidate;
  bytes: number;
}

/** What is known of a region, until something in it is added, updated or removed. */
interface KnownRegion {
  /** The slot of one of its buses. */
  seed: number;
  normal: Screen | undefined;
}

interface RegionExposures {
  /** Worst first. */
  ranked: RankedExposure[];
  exposures: number;
  contingencies: number;
  complete: boolean;
}

const rankOrder = (a: RankedExposure, b: RankedExposure) =>
  lossOrder(a.loss, b.loss) || (a.candidate.key < b.candidate.key ? -1 : 1);

/** Keeps the `contingency` alerts of a grid, screening again only the regions that change. */
export class IslandingStudy implements LiveStudy {
  readonly alertTasks: AlertTask[] = [
    { name: 'exposure', run: ({ thresholds }) => this.run(thresholds) },
  ];
  /** By bus slot: a key of `regions`. Keys are never reused, so a stale one finds nothing. */
  private regionOf = new Float64Array(0);
  private lastKey = 0;
  /** Only those that are large, or not in their normal state. */
  private readonly regions = new Map<number, KnownRegion>();
  private readonly findings = new Map<number, RegionExposures>();
  private readonly touched = new Set<number>();
  private thresholds: ExposureThresholds = { contingencyMw: NaN, contingencyBuses: NaN };

  constructor(private readonly grid: Grid) {
    for (const table of [grid.buses, grid.lines, grid.generators]) {
      for (let slot = 0; slot < table.ids.length; slot++) {
        if (table.isAbnormal(slot)) this.touched.add(table.places(slot)[0]);
      }
    }
  }

  beforeChange({ kind, action, id, buses = [] }: Change): void {
    const { grid } = this;
    const table = grid.table(kind);
    if (action === 'add') return buses.forEach((bus) => this.touch(grid.buses.find(bus)));
    const slot = table.find(id);
    if (action === 'outage' || action === 'restore') {
      this.touched.add(table.places(slot)[0]);
      return;
    }
    for (const bus of table.places(slot)) this.touch(bus);
    if (kind !== 'bus' || action !== 'remove') return;
    const { terminals } = grid.lines;
    for (let t = terminals.first(slot); t !== NONE; t = terminals.next(t)) {
      this.touch(terminals.farBus(t));
    }
  }

  busMoved(bus: number): void {
    this.touch(bus);
  }

  /** The worst alerts of the whole grid. `status.exposures` counts them all. */
  run(thresholds: ExposureThresholds): {
    notices: AlertCandidate[];
    status: Record<string, unknown>;
  } {
    const { contingencyMw, contingencyBuses } = thresholds;
    const last = this.thresholds;
    if (contingencyMw !== last.contingencyMw || contingencyBuses !== last.contingencyBuses) {
      this.thresholds = { contingencyMw, contingencyBuses };
      for (const { seed } of this.regions.values()) this.touched.add(seed);
    }
    const regionsScreened = this.screenTouched();

    const topList = new TopList(limits.exposureNotices, rankOrder);
    const status = { exposures: 0, contingencies: 0, complete: true, regionsScreened };
    for (const { ranked, exposures, contingencies, complete } of this.findings.values()) {
      for (const item of ranked) topList.offer(item);
      status.exposures += exposures;
      status.contingencies += contingencies;
      status.complete &&= complete;
    }
    let bytes = 0;
    const fitting = topList.list().filter((r) => (bytes += r.bytes) <= limits.exposureNoticeBytes);
    return { notices: fitting.map(({ candidate }) => candidate), status };
  }

  private touch(bus: number): void {
    if (bus < this.regionOf.length) this.forget(this.regionOf[bus]);
    this.touched.add(bus);
  }

  private screenTouched(): number {
    const { grid } = this;
    const regionOf = (this.regionOf = fit(this.regionOf, grid.buses.ids.length));
    const lastOldKey = this.lastKey;
    let screened = 0;
    for (const seed of this.touched) {
      if (grid.buses.ids[seed] === undefined || regionOf[seed] > lastOldKey) continue;
      const normal = this.regions.get(regionOf[seed])?.normal;
      this.forget(regionOf[seed]);
      const buses = normal?.network.scope.buses ?? [...regionsAround(grid, [seed])];
      const key = ++this.lastKey;
      for (const bus of buses) regionOf[bus] = key;
      if (this.screen(key, { seed, normal }, buses)) screened++;
    }
    this.touched.clear();
    return screened;
  }

  /** Returns false for a region in its normal state, which needs no screening. */
  private screen(key: number, region: KnownRegion, buses: number[]): boolean {
    const departures = departuresAt(this.grid, buses);
    if (departures.length > 0 || region.normal) this.regions.set(key, region);
    if (departures.length === 0) return false;
    const normal =
      region.normal ?? new Screen(new SupplyGraph(Scope.of(this.grid, buses), NORMALLY_IN_SERVICE));
    if (buses.length >= CACHED_BUSES) region.normal = normal;
    const now = new Screen(new SupplyGraph(normal.network.scope));
    const found = new Exposures(now, normal, departures, this.thresholds);
    const exposures = found.list();
    if (exposures.length === 0 && found.complete) return true;
    const ranked = exposures
      .map((exposure) => ({ exposure, loss: exposure.worst.list()[0] }))
      .sort((a, b) => lossOrder(a.loss, b.loss))
      .slice(0, limits.exposureNotices)
      .map(({ exposure, loss }) => {
        const candidate = exposureCandidate(now, exposure);
        return { loss, candidate, bytes: jsonBytes(candidate) + 1 };
      });
    this.findings.set(key, {
      ranked,
      exposures: exposures.length,
      contingencies: exposures.reduce((sum, { count }) => sum + count, 0),
      complete: found.complete,
    });
    return true;
  }

  private forget(key: number): void {
    this.regions.delete(key);
    this.findings.delete(key);
  }
}
