import { fit, NONE } from '../../graph/arrays/lists.js';
import type { ElementKind } from '../../grid/attributes.js';
import type { Change } from '../../grid/change.js';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { regionsAround } from '../../grid/region.js';
import { NORMALLY_IN_SERVICE } from '../../grid/table.js';
import { departuresAt } from './departures.js';
import { viewOf } from '../../topology/bus-branch/bus-branch.js';
import { exposureCandidate, jsonBytes, keyOf } from './exposure-alert.js';
import { ExposureList, type Listed, type Standing } from './exposure-list.js';
import { nameCauses } from './exposure-words.js';
import { Exposures, lossOrder, type ExposureThresholds } from './exposures.js';
import { TopList } from './top-list.js';
import { Scope } from './scope.js';
import type { Loss } from './loss.js';
import { screening, type Screening } from './screening.js';
import type { AlertTask, LiveStudy, StudyFindings } from '../study.js';
import { electricalBusesAt } from '../../topology/bus-branch/electrical-buses.js';

/** The normal state of a smaller region is cheaper to screen again than to keep. */
const CACHED_BUSES = 200;

interface RankedExposure extends Listed {
  loss: Loss;
}

/** What is known of a region, until something in it is added, updated or removed. */
interface KnownRegion {
  /** The slot of one of its buses. */
  seed: number;
  normal: Screening | undefined;
}

interface RegionExposures {
  /** Worst first. */
  ranked: RankedExposure[];
  all: Standing[];
  /** The keys of what stands or nearly does. Empty unless an alert depends on that. */
  near: string[];
  complete: boolean;
}

type Ranked = Pick<RankedExposure, 'loss' | 'key'>;

const rankOrder = (a: Ranked, b: Ranked) => lossOrder(a.loss, b.loss) || (a.key < b.key ? -1 : 1);

/** Keeps the `contingency` alerts of a grid, screening again only the regions that change. */
export class IslandingStudy implements LiveStudy {
  readonly alertTasks: AlertTask[] = [
    { name: 'exposure', run: ({ thresholds }) => this.run(thresholds) },
  ];
  readonly followsSwitches = true;
  private readonly grid: Grid;
  private readonly list = new ExposureList();
  /** By bus slot: a key of `regions`. Keys are never reused, so a stale one finds nothing. */
  private regionOf = new Float64Array(0);
  private lastKey = 0;
  /** Only those that are large, or not in their normal state. */
  private readonly regions = new Map<number, KnownRegion>();
  private readonly findings = new Map<number, RegionExposures>();
  private readonly touched = new Set<number>();
  /** Whether nothing but measurements has changed since the last run. */
  private onlyMeasured = false;
  private thresholds: ExposureThresholds = { contingencyMw: NaN, contingencyBuses: NaN };

  /** `described` is how many of the worst exposures are put into words. */
  constructor(
    view: Grid,
    private readonly described: number = limits.exposureNotices,
  ) {
    const grid = (this.grid = viewOf(view).source);
    for (const table of [grid.buses, ...grid.equipment]) {
      for (let slot = 0; slot < table.ids.length; slot++) {
        if (table.isAbnormal(slot)) this.touched.add(table.places(slot)[0]);
      }
    }
  }

  beforeChange({ kind, action, id, buses = [], measured }: Change): void {
    if (!measured) this.onlyMeasured = false;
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
    for (const { terminals } of [grid.lines, grid.switches]) {
      for (let t = terminals.first(slot); t !== NONE; t = terminals.next(t)) {
        this.touch(terminals.farBus(t));
      }
    }
  }

  busMoved(bus: number): void {
    this.onlyMeasured = false;
    this.touch(bus);
  }

  /** The alerts of the whole grid. `status.exposures` counts the exposures, listed or not. */
  run(thresholds: ExposureThresholds): StudyFindings & { status: Record<string, unknown> } {
    const { status, ...found } = this.find(thresholds);
    const isNearThreshold = (key: string) =>
      [...this.findings.values()].some(({ near }) => near.includes(key));
    const { worst, all } = this.onlyMeasured ? this.list.steadied(found, isNearThreshold) : found;
    this.onlyMeasured = true;
    return { ...this.list.update(worst, all, (cause) => this.isInForce(cause)), status };
  }

  /** Every exposure in brief, and the worst in full, in order. */
  find(thresholds: ExposureThresholds): {
    worst: Listed[];
    all: Standing[];
    status: { exposures: number; contingencies: number; complete: boolean };
  } {
    const { contingencyMw, contingencyBuses } = thresholds;
    const last = this.thresholds;
    if (contingencyMw !== last.contingencyMw || contingencyBuses !== last.contingencyBuses) {
      this.thresholds = { contingencyMw, contingencyBuses };
      this.onlyMeasured = false;
      for (const { seed } of this.regions.values()) this.touched.add(seed);
    }
    const regionsScreened = this.screenTouched();

    const topList = new TopList<RankedExposure>(this.described, rankOrder);
    const regions = [...this.findings.values()];
    for (const { ranked } of regions) for (const item of ranked) topList.offer(item);
    const all = regions.flatMap((region) => region.all);
    const status = {
      exposures: all.length,
      contingencies: all.reduce((sum, { contingencies }) => sum + contingencies, 0),
      complete: regions.every(({ complete }) => complete),
      regionsScreened,
    };
    return { worst: topList.list(), all, status };
  }

  private isInForce(cause: string): boolean {
    const [kind, id] = JSON.parse(cause) as [ElementKind, string];
    const table = this.grid.table(kind);
    const slot = table.find(id);
    if (slot === NONE || table.isAbnormal(slot)) return slot !== NONE;
    const nodes = table.places(slot);
    if (!this.grid.hasSwitches || kind === 'switch') return false;
    const { lead } = electricalBusesAt(this.grid, nodes);
    return nodes.some((node) => lead[node] === NONE);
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
      const buses = normal?.scope.buses ?? [...regionsAround(grid, [seed])];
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
    const { grid } = this;
    const normal = region.normal ?? screening(Scope.of(grid, buses), NORMALLY_IN_SERVICE);
    if (buses.length >= CACHED_BUSES) region.normal = normal;
    const now = screening(normal.scope);
    const found = new Exposures(now, normal, departures, this.thresholds);
    const exposures = found.list().map((exposure) => {
      const { subjects, count, singles, worst } = exposure;
      const standing: Standing = {
        key: keyOf(grid, subjects),
        causes: subjects.map(({ kind, slot }) => JSON.stringify([kind, grid.table(kind).id(slot)])),
        contingencies: count,
        hasSingles: singles > 0,
      };
      return { exposure, standing, key: standing.key, loss: worst.list()[0] };
    });
    const mayDrift = this.onlyMeasured && this.list.hasOthersThan(exposures);
    const nearly = mayDrift
      ? new Exposures(now, normal, departures, this.thresholds, true).list()
      : [];
    const near = nearly.map(({ subjects }) => keyOf(grid, subjects));
    if (exposures.length + near.length === 0 && found.complete) return true;
    const ranked = exposures
      .sort(rankOrder)
      .slice(0, this.described)
      .map(({ exposure, standing, loss }) => {
        const candidate = exposureCandidate(now, exposure);
        const state = nameCauses(grid, exposure.subjects);
        return { ...standing, loss, candidate, state, bytes: jsonBytes(candidate) + 1 };
      });
    const all = exposures.map(({ standing }) => standing);
    this.findings.set(key, { ranked, all, near, complete: found.complete });
    return true;
  }

  private forget(key: number): void {
    this.regions.delete(key);
    this.findings.delete(key);
  }
}
