import { fit, NONE } from '../graph/arrays/lists.js';
import type { Grid } from './grid.js';
import { IN_SERVICE } from './table.js';

/** Finds islands by searching the grid as it stands, or with `state`, as it normally is. */
export class IslandSearch {
  private seen = new Float64Array(0);
  private stamp = 0;

  constructor(
    private readonly grid: Grid,
    private readonly state: number = IN_SERVICE,
  ) {}

  /** The bus slots of each island that holds one of the seeds. The first in each is its seed. */
  *around(seeds: Iterable<number>): Generator<number[]> {
    const stamp = this.begin();
    for (const seed of seeds) {
      if (this.seen[seed] === stamp || !(this.grid.buses.status[seed] & this.state)) continue;
      yield this.reach(seed, stamp);
    }
  }

  /** The island of one bus, which comes first. A bus that is out of service is alone. */
  of(bus: number): number[] {
    return this.reach(bus, this.begin());
  }

  /** The smaller of two buses' islands, at no more cost than twice its size; undefined if they are one. */
  smallerSide(a: number, b: number): number[] | undefined {
    if (a === b) return undefined;
    const stamps = [this.begin(), this.begin()];
    const sides = [[a], [b]];
    [this.seen[a], this.seen[b]] = stamps;
    for (let next = 0; ; next++) {
      for (let side = 0; side < 2; side++) {
        const buses = sides[side];
        if (next === buses.length) return buses;
        if (this.expand(buses[next], buses, stamps[side], stamps[1 - side])) return undefined;
      }
    }
  }

  private reach(seed: number, stamp: number): number[] {
    this.seen[seed] = stamp;
    const buses = [seed];
    for (let next = 0; next < buses.length; next++) this.expand(buses[next], buses, stamp, NONE);
    return buses;
  }

  private begin(): number {
    this.seen = fit(this.seen, this.grid.buses.ids.length);
    return ++this.stamp;
  }

  /** Adds a bus's new neighbours, unless it meets one that bears the other stamp. */
  private expand(bus: number, buses: number[], stamp: number, other: number): boolean {
    const { grid, seen, state } = this;
    const { terminals, status } = grid.lines;
    const busStatus = grid.buses.status;
    const live = busStatus[bus] & state;
    for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
      const far = terminals.farBus(t);
      if (seen[far] === stamp || !(status[terminals.line(t)] & busStatus[far] & live)) continue;
      if (seen[far] === other) return true;
      seen[far] = stamp;
      buses.push(far);
    }
    const switches = grid.switches.terminals;
    for (let t = switches.first(bus); t !== NONE; t = switches.next(t)) {
      const far = switches.farBus(t);
      if (seen[far] === stamp || !grid.switchConducts(switches.line(t), state)) continue;
      if (seen[far] === other) return true;
      seen[far] = stamp;
      buses.push(far);
    }
    return false;
  }
}

/** The conducting lines of an island. */
export function linesOf(grid: Grid, buses: Iterable<number>): number[] {
  const { terminals, status } = grid.lines;
  const busStatus = grid.buses.status;
  const lines: number[] = [];
  for (const bus of buses) {
    const live = busStatus[bus] & IN_SERVICE;
    for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
      const line = terminals.line(t);
      if (terminals.isFromEnd(t) && status[line] & busStatus[terminals.farBus(t)] & live)
        lines.push(line);
    }
  }
  return lines;
}
