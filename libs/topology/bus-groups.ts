import { Lists, NONE } from '../graph/arrays/lists.js';
import type { Table } from '../grid/table.js';

export class BusGroup {
  head = NONE;
  busCount = 0;
  /** The first buses in order, kept until a change could alter them. */
  first: number[] | undefined = undefined;
}

/** Puts each bus on at most one roll, and names a roll's first buses without walking it each time. */
export class BusGroups<R extends BusGroup> {
  /** By bus. */
  readonly of: (R | undefined)[] = [];
  private readonly lists = new Lists();

  constructor(
    private readonly buses: Table,
    private readonly listed: number,
  ) {}

  place(bus: number, to: R | undefined): void {
    while (this.of.length <= bus) this.of.push(undefined);
    const from = this.of[bus];
    if (from === to) return;
    if (from) {
      from.head = this.lists.remove(from.head, bus);
      from.busCount--;
      this.expire(from, bus);
    }
    if (to) {
      to.head = this.lists.add(to.head, bus);
      to.busCount++;
      this.expire(to, bus);
    }
    this.of[bus] = to;
  }

  first(group: R): number[] {
    if (group.first) return group.first;
    const { order } = this.buses;
    const first: number[] = [];
    let cutoff = Infinity;
    for (let bus = group.head; bus !== NONE; bus = this.lists.next[bus]) {
      if (order[bus] > cutoff || first.push(bus) < 2 * this.listed + 16) continue;
      this.buses.sort(first).length = this.listed;
      cutoff = order[first[this.listed - 1]];
    }
    return (group.first = this.buses.sort(first).slice(0, this.listed));
  }

  private expire(group: R, bus: number): void {
    const { first } = group;
    if (first === undefined) return;
    const { order } = this.buses;
    if (first.length < this.listed || order[bus] <= order[first[first.length - 1]]) {
      group.first = undefined;
    }
  }
}
