// Faults as contingencies that a solver can apply.
import { NONE } from '../../graph/arrays/lists.js';
import type { Change } from '../../grid/change.js';
import type { Grid } from '../../grid/grid.js';
import { temporarily } from '../../grid/temporary-change.js';
import { closedSideOf } from '../../powerflow/branch.js';
import type { ChargingLine } from '../../powerflow/simd/change.js';
import { Contraction } from '../../topology/bus-branch/contraction.js';
import { Scope } from '../islanding/scope.js';
import { zoneMembers } from './zone-members.js';
import { Zones, type Fault } from './zones.js';

export type { Fault };

type BusOutage = Record<'lines' | 'generators' | 'buses' | 'loads', number[]> & {
  charging: ChargingLine[];
};

/** The grid must not change while this is in use. */
export class FaultCases {
  private readonly zones: Zones;
  private readonly members: ReturnType<typeof zoneMembers>;
  private readonly view: Contraction;
  /** What the fault in hand has done to the view. */
  private changes: Change[] = [];

  constructor(private readonly source: Grid) {
    this.zones = new Zones(Scope.whole(source));
    this.members = zoneMembers(this.zones);
    this.view = new Contraction(source, undefined, {
      beforeChange: (change) => this.changes.push(change),
      afterChange() {},
      attributesChanged: () => this.changes.push({ kind: 'bus', action: 'update', id: '' }),
    });
  }

  list(): Fault[] {
    return [...this.zones.faults()];
  }

  breakers({ zone }: Fault): string[] {
    return this.zones.breakersAround([zone]).map((slot) => this.source.switches.id(slot));
  }

  /** The slots that go out, if a fault does no more than take out whole lines and generators. */
  outage(fault: Fault): { lines: number[]; generators: number[]; buses: number[] } | undefined {
    return this.during(fault, (grid) => {
      const outage = { lines: [] as number[], generators: [] as number[], buses: [] };
      for (const { kind, action, id } of this.changes) {
        if (action !== 'outage' || (kind !== 'line' && kind !== 'generator')) return undefined;
        outage[`${kind}s`].push(grid.table(kind).find(id));
      }
      return outage;
    });
  }

  /**
   * The same with loads, whole buses of `view`, and lines that go on charging from their far end.
   * Undefined if it splits a bus, or changes anything else.
   */
  busOutage(fault: Fault, view: Grid): BusOutage | undefined {
    return this.during(fault, ({ lines }) => {
      const out: BusOutage = { lines: [], generators: [], buses: [], loads: [], charging: [] };
      const slotsOut = {
        line: out.lines,
        generator: out.generators,
        bus: out.buses,
        load: out.loads,
      };
      for (const { kind, action, id } of this.changes) {
        if (action === 'outage' && kind !== 'switch')
          slotsOut[kind].push(view.table(kind).find(id));
      }
      for (const { kind, action, id, attributes = {} } of this.changes) {
        const slot = view.table(kind).find(id);
        if (
          action === 'outage' ||
          (action === 'update' && kind === 'bus' && out.buses.includes(slot))
        ) {
          continue;
        }
        if (kind !== 'line' || Object.keys(attributes).join() !== 'openEnd') return undefined;
        const side = closedSideOf(this.view.grid, lines.find(id));
        if (side === NONE && closedSideOf(view, slot) !== NONE) out.lines.push(slot);
        else if (side !== NONE && view.conducts(slot)) out.charging.push({ line: slot, side });
        else return undefined;
      }
      return out;
    });
  }

  /**
   * Shows `look` the electrical buses once a fault is cleared. Lines, generators and loads have the
   * source's slots. A bus may have split or gone, so match buses by id.
   */
  during<T>({ zone }: Fault, look: (faulted: Grid) => T): T {
    const { buses, lines, switches } = this.source;
    const [nodes, inside] = [this.members.nodes[zone], this.members.lines[zone]];
    const seeds = [...nodes, ...inside.map((line) => lines.bus(line))];
    try {
      return temporarily((change) => {
        for (const node of nodes) change.setInService(buses, node, false);
        for (const line of inside) change.setInService(lines, line, false);
        for (const slot of this.zones.breakersAround([zone])) {
          change.setInService(switches, slot, false);
        }
        this.changes = [];
        this.view.refresh(seeds);
        return look(this.view.grid);
      });
    } finally {
      this.view.refresh(seeds);
    }
  }
}
