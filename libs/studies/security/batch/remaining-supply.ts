// The supply of what is left of a solved island, from what it loses rather than from all that stays.
import type { Grid } from '../../../grid/grid.js';
import type { Loss } from '../../../powerflow/simd/change.js';
import type { IslandFlow } from '../../../powerflow/solve-island.js';
import { isForming, mostMwOf, supplyOf, unitsAt, type Supply } from '../../../powerflow/supply.js';

export class RemainingSupply {
  private readonly reserveMw: number;
  private readonly referenceHasSource: boolean;

  /** The grid must be in its base state. */
  constructor(
    private readonly grid: Grid,
    private readonly base: IslandFlow,
  ) {
    this.reserveMw = supplyOf(grid, base.buses).reserveMw;
    this.referenceHasSource = unitsAt(grid, base.reference).some((unit) => grid.isSource(unit));
  }

  /**
   * The grid must lack what is lost. Undefined, so that the buses must be added up again, unless the
   * reference plainly stays and capacity is left over.
   */
  after({ gone, generators, reloaded }: Loss): Supply | undefined {
    const { grid, base } = this;
    if (gone.length + generators.length + reloaded.length === 0) return base;
    const touched = [...gone, ...generators.map((unit) => grid.generators.bus(unit))];
    if (reloaded.length > 0 || !this.referenceHasSource || touched.includes(base.reference)) {
      return undefined;
    }
    const lost = supplyOf(grid, gone);
    let reserveMw = this.reserveMw - lost.reserveMw;
    let capacityMw = base.capacityMw - lost.capacityMw;
    for (const unit of generators) {
      const forms = isForming(grid, unit);
      reserveMw -= forms ? mostMwOf(grid, unit) : grid.generators.number('mw', unit, 0);
      if (forms) capacityMw -= Math.max(0, grid.capacityMw(unit));
    }
    if (!(reserveMw > 0)) return undefined;
    const loadMw = base.loadMw - lost.loadMw;
    return { reference: base.reference, loadMw, capacityMw, shortfallMw: 0, starved: false };
  }
}
