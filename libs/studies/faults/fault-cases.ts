// Faults as contingencies that a solver can apply.
import type { Change } from '../../grid/change.js';
import type { Grid } from '../../grid/grid.js';
import { temporarily } from '../../grid/temporary-change.js';
import { Contraction } from '../../topology/bus-branch/contraction.js';
import { Scope } from '../islanding/scope.js';
import { zoneMembers } from './zone-members.js';
import { Zones, type Fault } from './zones.js';

export type { Fault };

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
