import { NONE } from '../graph/arrays/lists.js';
import { ownLoad } from '../grid/bus-load.js';
import type { Grid } from '../grid/grid.js';
import type { Nodes } from './nodes.js';
import { toWatts } from './totals.js';

export const loadWatts = ({ loads }: Grid, load: number): number =>
  toWatts(Math.max(0, loads.number('mw', load, 0)));

/** What the generators and loads of one bus add to the totals. One object serves bus after bus. */
export class BusSums {
  loadWatts = 0;
  /** Of loads that are themselves out. */
  outWatts = 0;
  outages = 0;
  sources = 0;
  normalSources = 0;
  externalGrids = 0;
  generationWatts = 0;
  capacityWatts = 0;

  constructor(
    private readonly grid: Grid,
    private readonly nodes: Nodes,
  ) {}

  of(bus: number): this {
    const { grid, nodes } = this;
    const { generators, loads } = grid;
    this.loadWatts = toWatts(Math.max(0, ownLoad(grid, bus)));
    this.outWatts = this.outages = this.sources = this.normalSources = 0;
    this.externalGrids = this.generationWatts = this.capacityWatts = 0;
    for (let load = loads.terminals.first(bus); load !== NONE; load = loads.terminals.next(load)) {
      if (nodes.isOutage(loads, load)) this.outages++;
      if (loads.inService(load)) this.loadWatts += loadWatts(grid, load);
      else if (loads.isOutage(load)) this.outWatts += loadWatts(grid, load);
    }
    const { terminals } = generators;
    for (let unit = terminals.first(bus); unit !== NONE; unit = terminals.next(unit)) {
      const isSource = grid.isSource(unit);
      if (nodes.isOutage(generators, unit)) this.outages++;
      if (isSource && generators.normallyInService(unit)) this.normalSources++;
      const notes = generators.notes.get(unit);
      if (!generators.inService(unit) || notes?.injectionType !== undefined) continue;
      if (isSource) this.sources++;
      if (notes?.externalGrid === true) this.externalGrids++;
      this.generationWatts += toWatts(generators.number('mw', unit, 0));
      this.capacityWatts += toWatts(Math.max(0, grid.capacityMw(unit)));
    }
    return this;
  }
}
