import { NONE } from '../../graph/arrays/lists.js';
import { Multigraph } from '../../graph/arrays/multigraph.js';
import { IN_SERVICE } from '../../grid/table.js';
import { toWatts } from '../../topology/totals.js';
import type { Scope } from './scope.js';

/**
 * A scope as it is now, or normally. A line that does not conduct becomes a loop and a bus that is
 * out stands alone, so vertices and edges have the same numbers in both states.
 */
export class SupplyGraph {
  readonly graph: Multigraph;
  /** These are by vertex, and 0 where the bus is out. */
  readonly inService: Uint8Array;
  readonly loadWatts: Float64Array;
  /** How many generators could energise an island. */
  readonly sources: Int32Array;

  constructor(
    readonly scope: Scope,
    state: number = IN_SERVICE,
  ) {
    const { grid, buses, lines, from } = scope;
    const { generators } = grid;
    const count = buses.length;
    const inService = (this.inService = new Uint8Array(count));
    this.loadWatts = new Float64Array(count);
    this.sources = new Int32Array(count);
    const loads = grid.buses.columns.get('loadMw') ?? [];
    for (let v = 0; v < count; v++) {
      const bus = buses[v];
      if ((grid.buses.status[bus] & state) === 0) continue;
      inService[v] = 1;
      if (bus < loads.length && loads[bus] > 0) this.loadWatts[v] = toWatts(loads[bus]);
      const units = generators.terminals;
      for (let unit = units.first(bus); unit !== NONE; unit = units.next(unit)) {
        if (generators.status[unit] & state && grid.capacityMw(unit) > 0) this.sources[v]++;
      }
    }
    const to = scope.to.slice();
    for (let e = 0; e < to.length; e++) {
      const conducts = grid.lines.status[lines[e]] & state && inService[from[e]] & inService[to[e]];
      if (!conducts) to[e] = from[e];
    }
    this.graph = new Multigraph({ count, from, to });
  }
}
