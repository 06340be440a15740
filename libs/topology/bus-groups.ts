import { Lists, NONE } from '../graph/arrays/lists.js';

export class BusGroup {
  head = NONE;
  /** Its members, nodes included. */
  length = 0;
  /** The first buses in order, kept until a change could alter them. */
  first: number[] | undefined = undefined;
}

/** Puts each bus on at most one roll, and names a roll's first buses without walking it each time. */
export class BusGroups<R extends BusGroup> {
  /** By bus. */
  readonly of: (R | undefined)[] = [];
  private readonly lists = new Lists();

  constructor(
    /** Orders the members, and may not change while one is in a group. */
    private readonly rank: (bus: number) => number,
    private readonly listed: number,
  ) {}

  place(bus: number, to: R | undefined): void {
    while (this.of.length <= bus) this.of.push(undefined);
    const from = this.of[bus];
    if (from === to) return;
    if (from) {
      from.head = this.lists.remove(from.head, bus);
      from.length--;
      this.expire(from, bus);
    }
    if (to) {
      to.head = this.lists.add(to.head, bus);
      to.length++;
      this.expire(to, bus);
    }
    this.of[bus] = to;
  }

  first(group: R): number[] {
    if (group.first) return group.first;
    const { rank } = this;
    const sort = (buses: number[]) => buses.sort((a, b) => rank(a) - rank(b));
    const first: number[] = [];
    let cutoff = Infinity;
    for (let bus = group.head; bus !== NONE; bus = this.lists.next[bus]) {
      if (rank(bus) > cutoff || first.push(bus) < 2 * this.listed + 16) continue;
      sort(first).length = this.listed;
      cutoff = rank(first[this.listed - 1]);
    }
    return (group.first = sort(first).slice(0, this.listed));
  }

  private expire(group: R, bus: number): void {
    const { first } = group;
    if (first === undefined) return;
    if (first.length < this.listed || this.rank(bus) <= this.rank(first[first.length - 1])) {
      group.first = undefined;
    }
  }
}
