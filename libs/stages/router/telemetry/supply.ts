import { NONE } from '../../../graph/arrays/lists.js';
import type { Grid } from '../../../grid/grid.js';

/** Which buses have supply. It searches again only when asked after a change. */
export class Supply {
  private energised: Uint8Array | undefined;

  constructor(private readonly grid: Grid) {}

  forget(): void {
    this.energised = undefined;
  }

  reaches(bus: number): boolean {
    const { buses, generators } = this.grid;
    if (generators.count === 0) return buses.inService(bus);
    return (this.energised ??= this.search())[bus] === 1;
  }

  private search(): Uint8Array {
    const { grid } = this;
    const { buses, generators } = grid;
    const energised = new Uint8Array(buses.ids.length);
    const waiting: number[] = [];
    const reach = (bus: number) => {
      if (energised[bus] === 1 || !buses.inService(bus)) return;
      energised[bus] = 1;
      waiting.push(bus);
    };
    for (let unit = 0; unit < generators.ids.length; unit++) {
      if (generators.inService(unit) && grid.isSource(unit)) reach(generators.bus(unit));
    }
    const tables = [grid.lines, grid.switches];
    for (let bus; (bus = waiting.pop()) !== undefined;) {
      for (const table of tables) {
        const { terminals } = table;
        for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
          if (table.inService(terminals.line(t))) reach(terminals.farBus(t));
        }
      }
    }
    return energised;
  }
}
