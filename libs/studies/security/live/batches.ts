// A partition's regions in batches, each one job of a round. A batch that no change has touched
// keeps its results, so an event on one feeder does not cost the others.
import { NONE } from '../../../graph/arrays/lists.js';
import type { Change } from '../../../grid/change.js';
import type { Grid } from '../../../grid/grid.js';
import { linkedRegionsAround } from '../../../grid/region.js';
import { hasImpedance } from '../../../powerflow/network.js';
import type { Solved } from './job.js';

/** Smaller regions share a job, up to this many buses. */
const BATCH_BUSES = 300;

export interface Batch {
  buses: number[];
  /** Its regions have lines, and no impedances. */
  bare: boolean;
  /** The buses of its regions that can have a power flow, and of the others. */
  monitored: number;
  unmonitored: number;
  solved?: Solved;
  /** Standing risks that are now just inside their limits. */
  fading?: Solved;
}

export class Batches {
  readonly all = new Set<Batch>();
  private batchOfBus: (Batch | undefined)[] = [];
  private readonly touched = new Set<Batch>();
  private readonly newBuses = new Set<number>();
  private allTouched = true;

  constructor(private readonly grid: Grid) {}

  at(bus: number): Batch | undefined {
    return this.batchOfBus[bus];
  }

  /** Those that have changed since they were made. */
  get outdated(): Batch[] {
    return this.allTouched ? [] : [...this.touched];
  }

  /** Before the change is applied. */
  note({ kind, id, buses = [] }: Change): void {
    if (this.allTouched) return;
    const table = this.grid.table(kind);
    const slot = table.find(id);
    if (slot !== NONE) this.touch(kind === 'bus' ? slot : table.bus(slot));
    for (const bus of buses) this.touch(this.grid.buses.find(bus));
  }

  touch(bus: number): void {
    if (this.allTouched || bus === NONE) return;
    const batch = this.batchOfBus[bus];
    if (batch) this.touched.add(batch);
    else this.newBuses.add(bus);
  }

  touchAll(): void {
    this.allTouched = true;
  }

  /** Replaces the batches that have changed, and returns the new ones. */
  renew(): Batch[] {
    const { grid, all } = this;
    if (this.allTouched) {
      all.clear();
      this.batchOfBus = [];
    }
    const { batchOfBus } = this;
    while (batchOfBus.length < grid.buses.ids.length) batchOfBus.push(undefined);
    const seeds = this.allTouched ? grid.buses.inOrder() : [...this.newBuses];
    const dissolve = (batch: Batch | undefined) => {
      if (batch === undefined || !all.delete(batch)) return;
      for (const bus of batch.buses) {
        batchOfBus[bus] = undefined;
        seeds.push(bus);
      }
    };
    this.touched.forEach(dissolve);
    const made: Batch[] = [];
    const open: (Batch | undefined)[] = [];
    for (const seed of seeds) {
      if (batchOfBus[seed] || grid.buses.ids[seed] === undefined) continue;
      const region = linkedRegionsAround(grid, [seed]);
      const { bare, fed, size } = this.survey(region);
      let batch = open[Number(bare)];
      if (batch === undefined || batch.buses.length + region.size > BATCH_BUSES) {
        made.push((batch = open[Number(bare)] = { buses: [], bare, monitored: 0, unmonitored: 0 }));
      }
      batch[fed && !bare ? 'monitored' : 'unmonitored'] += size;
      for (const bus of region) dissolve(batchOfBus[bus]);
      for (const bus of region) {
        batchOfBus[bus] = batch;
        batch.buses.push(bus);
      }
    }
    for (const batch of made) all.add(batch);
    this.touched.clear();
    this.newBuses.clear();
    this.allTouched = false;
    return made;
  }

  private survey(region: Set<number>): { bare: boolean; fed: boolean; size: number } {
    const { grid } = this;
    const { terminals } = grid.lines;
    let [lines, impedances, fed, size] = [false, false, false, 0];
    for (const bus of region) {
      if (grid.buses.text('nodeType', bus) !== 'node') size++;
      fed ||= grid.generators.terminals.first(bus) !== NONE;
      for (let t = terminals.first(bus); t !== NONE && !impedances; t = terminals.next(t)) {
        lines = true;
        impedances = hasImpedance(grid, terminals.line(t));
      }
    }
    return { bare: lines && !impedances, fed, size: Math.max(1, size) };
  }
}
