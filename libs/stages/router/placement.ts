import { Components } from '../../graph/connectivity/components.js';
import { fit, NONE } from '../../graph/arrays/lists.js';
import type { Change } from '../../grid/change.js';
import type { DcLink, Grid } from '../../grid/grid.js';
import { Links } from '../../grid/links.js';
import type { ChangedEntries, CheckpointEntries } from '../../log/ports.js';
import { PAGE_SLOTS, pageOf } from '../saved-grid.js';
import { readEntries } from '../saved-map.js';

interface PlacedRegion {
  members: number;
}

export interface Move {
  from: number;
  to: number;
  /** A whole region. */
  buses: number[];
}

/** Regions and new buses that new lines, new switches and DC links tie together, each by the id of one bus. */
type Group = Map<PlacedRegion | string, string>;

/** Which partition owns each region. All changes to the router's grid go through here. */
export class Placement {
  private readonly links: Links;
  private readonly regions: Components<PlacedRegion>;
  private owners = new Uint8Array(0);
  private readonly dirtyPages = new Set<number>();
  /** Buses in each partition. */
  private readonly sizes: number[];
  /** Where the buses that the present event adds must go. */
  private readonly reserved = new Map<string, number>();

  constructor(
    private readonly grid: Grid,
    partitions: number,
    entries: CheckpointEntries,
  ) {
    const unconcerned = () => {};
    this.links = new Links(grid);
    this.regions = new Components(this.links.terminals, {
      create: () => ({ members: 0 }),
      beforeMove: unconcerned,
      afterMove: unconcerned,
    });
    this.sizes = new Array<number>(partitions).fill(0);
    for (const [page, owners] of readEntries<number[]>(entries, 'owners')) {
      this.owners = fit(this.owners, (Number(page) + 1) * PAGE_SLOTS - 1);
      this.owners.set(owners, Number(page) * PAGE_SLOTS);
    }
    this.owners = fit(this.owners, grid.buses.ids.length);
    const buses = grid.buses.inOrder();
    this.links.admit(buses);
    this.regions.admit(buses, () => true);
    for (const bus of buses) this.sizes[this.owners[bus]]++;
  }

  /** Shares out a grid that has just been loaded, largest region first. Returns each partition's buses. */
  distribute(dcLinks: DcLink[]): number[][] {
    const { regions } = this;
    const buses = this.grid.buses.inOrder();
    this.links.admit(buses);
    regions.admit(buses, () => true);
    const largestFirst = [...new Set(buses.map((bus) => regions.of[bus]!))].sort(
      (a, b) => b.members - a.members,
    );
    const ownerOf = new Map<PlacedRegion, number>();
    const groupOf = this.groups([], dcLinks);
    for (const first of largestFirst) {
      if (ownerOf.has(first)) continue;
      const owner = this.emptiest();
      for (const region of groupOf.get(first)?.keys() ?? [first]) {
        if (typeof region === 'string') continue;
        ownerOf.set(region, owner);
        this.sizes[owner] += region.members;
      }
    }
    const shares = this.sizes.map((): number[] => []);
    for (const bus of buses) {
      const owner = ownerOf.get(regions.of[bus]!)!;
      this.record(bus, owner);
      shares[owner].push(bus);
    }
    return shares;
  }

  /**
   * Brings together all that an event's new lines and switches or the DC links join, under the owner of the largest
   * region. Doing so before any change applies lets a region move with its conditions intact.
   */
  gather(changes: Change[], dcLinks: DcLink[]): Move[] {
    if (this.reserved.size > 0) this.reserved.clear();
    const moves: Move[] = [];
    for (const group of new Set(this.groups(changes, dcLinks).values())) {
      const ids = [...group.values()];
      const buses = ids.map((id) => this.grid.buses.find(id)).filter((bus) => bus !== NONE);
      buses.sort((a, b) => this.regions.of[b]!.members - this.regions.of[a]!.members);
      const to = buses.length > 0 ? this.owners[buses[0]] : this.emptiest();
      for (const id of ids) this.reserved.set(id, to);
      for (const bus of buses) if (this.owners[bus] !== to) moves.push(this.move(bus, to));
    }
    return moves;
  }

  /** Applies a change to the grid, and returns the partition that must apply it too. */
  apply(change: Change): number {
    const { grid, regions } = this;
    const table = grid.table(change.kind);
    const slot = change.action === 'add' ? grid.apply(change) : table.find(change.id);
    const bus = change.kind === 'bus' ? slot : table.bus(slot);
    if (change.action === 'add') {
      if (table.arity === 2) regions.set(this.links.add(table, slot), true);
      if (change.kind === 'bus') this.welcome(bus, change.id);
    } else {
      if (change.action === 'remove' && table.arity === 2) this.unlink(this.links.of(table, slot));
      if (change.action === 'remove' && change.kind === 'bus') this.dismiss(bus, change.id);
      grid.apply(change);
    }
    return this.owners[bus];
  }

  ownerOf(bus: number): number {
    return this.owners[bus];
  }

  save(changed: ChangedEntries): void {
    for (const page of this.dirtyPages) {
      const owners = this.owners.subarray(page * PAGE_SLOTS, (page + 1) * PAGE_SLOTS);
      changed.set(`owners/${page}`, `[${owners.join()}]`);
    }
    this.dirtyPages.clear();
  }

  private groups(changes: Change[], dcLinks: DcLink[]): Map<PlacedRegion | string, Group> {
    const groupOf = new Map<PlacedRegion | string, Group>();
    const groupAt = (id: string): Group => {
      const bus = this.grid.buses.find(id);
      const key = bus === NONE ? id : this.regions.of[bus]!;
      if (!groupOf.has(key)) groupOf.set(key, new Map([[key, id]]));
      return groupOf.get(key)!;
    };
    const joined = dcLinks.map(({ from, to }) => [from, to]);
    for (const { action, buses } of changes)
      if (action === 'add' && buses?.length === 2) joined.push(buses);
    for (const ends of joined) {
      const [small, large] = ends.map(groupAt).sort((a, b) => a.size - b.size);
      if (small === large) continue;
      for (const [key, id] of small) groupOf.set(key, large.set(key, id));
    }
    return groupOf;
  }

  private move(bus: number, to: number): Move {
    const from = this.owners[bus];
    const buses = this.grid.buses.sort(this.regions.around(bus));
    for (const member of buses) this.record(member, to);
    this.sizes[from] -= buses.length;
    this.sizes[to] += buses.length;
    return { from, to, buses };
  }

  private welcome(bus: number, id: string): void {
    const owner = this.reserved.get(id) ?? this.emptiest();
    this.regions.admit([bus], () => true);
    this.record(bus, owner);
    this.sizes[owner]++;
  }

  private unlink(link: number): void {
    this.regions.set(link, false);
    this.links.remove(link);
  }

  private dismiss(bus: number, id: string): void {
    for (let link; (link = this.links.anyAt(bus)) !== NONE;) this.unlink(link);
    this.regions.dismiss(bus);
    this.sizes[this.owners[bus]]--;
    // If the same batch adds it again, `gather` has counted on finding it here.
    this.reserved.set(id, this.owners[bus]);
  }

  private record(bus: number, owner: number): void {
    this.owners = fit(this.owners, bus);
    this.owners[bus] = owner;
    this.dirtyPages.add(pageOf(bus));
  }

  private emptiest(): number {
    return this.sizes.indexOf(Math.min(...this.sizes));
  }
}
