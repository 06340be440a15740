import { NONE } from '../graph/arrays/lists.js';
import type { Change } from '../grid/change.js';
import { causeOf } from '../alerts/cause.js';
import type { Condition } from '../alerts/condition.js';
import type { Grid } from '../grid/grid.js';
import { limits } from '../grid/limits.js';
import type { Cause } from '../alerts/schemas.js';
import type { Island, Region } from './groups.js';
import type { IslandTotals } from './island-totals.js';

/** Tells which members of a batch bear on a condition: those that touch its buses. */
export class CauseFinder {
  /** Places in `causes`, by the bus, island or region that they touch. */
  private readonly touching = new Map<string | Island | Region, Set<number>>();
  private readonly causes: Cause[] = [];

  constructor(
    private readonly grid: Grid,
    private readonly islandTotals: IslandTotals,
    batch: Change[],
  ) {
    for (const change of batch) this.enter(change);
  }

  /** `bus` is any of the condition's buses. */
  forStanding(kind: Condition['kind'], bus: number): Cause[] | undefined {
    const groups =
      kind === 'connectivity-loss' ? this.islandTotals.regions : this.islandTotals.live;
    return this.list([groups.of[bus]!]);
  }

  /** For the outage of a load itself. */
  forLoad(id: string): Cause[] | undefined {
    const own = this.causes.filter(({ type, load }) => load === id && type.startsWith('load.'));
    return own.length > 0 ? own.slice(0, limits.alertListedCauses) : undefined;
  }

  forEnded({ kind, buses }: Condition): Cause[] | undefined {
    if (kind !== 'connectivity-loss') return this.list(buses);
    const bus = this.grid.buses.find(buses[0]);
    return bus === NONE ? undefined : this.forStanding(kind, bus);
  }

  private enter(change: Change): void {
    const { grid, islandTotals } = this;
    const table = grid.table(change.kind);
    const slot = table.find(change.id);
    if (slot === NONE) return;
    const place = this.causes.push(causeOf(grid, change)) - 1;
    const buses: number[] = change.kind === 'bus' ? [slot] : [];
    for (let end = 0; end < table.arity; end++) buses.push(table.bus(slot, end));
    if (change.kind === 'bus' && change.action !== 'update') {
      for (const links of [grid.lines, grid.switches]) {
        const { terminals } = links;
        for (let t = terminals.first(slot); t !== NONE; t = terminals.next(t)) {
          if (links.inService(terminals.line(t))) buses.push(terminals.farBus(t));
        }
      }
    }
    // An outage that leaves both its ends in one island cut nothing off.
    const splitNothing =
      table.arity === 2 &&
      change.action === 'outage' &&
      islandTotals.live.of[buses[0]] === islandTotals.live.of[buses[1]];
    this.note(islandTotals.regions.of[buses[0]]!, place);
    if (splitNothing) return;
    for (const bus of buses) {
      this.note(grid.buses.id(bus), place);
      this.note(islandTotals.live.of[bus]!, place);
    }
  }

  private note(touched: string | Island | Region, place: number): void {
    const places = this.touching.get(touched) ?? new Set();
    if (places.size < limits.alertListedCauses) this.touching.set(touched, places.add(place));
  }

  private list(touched: (string | Island | Region)[]): Cause[] | undefined {
    const places = new Set(touched.flatMap((key) => [...(this.touching.get(key) ?? [])]));
    if (places.size === 0) return undefined;
    const first = [...places].sort((a, b) => a - b).slice(0, limits.alertListedCauses);
    return first.map((place) => this.causes[place]);
  }
}
