// The switching between two studied states, which is what a new alert follows from.
import { causeOf, elementOf } from '../../../alerts/cause.js';
import type { Cause } from '../../../alerts/schemas.js';
import { NONE } from '../../../graph/arrays/lists.js';
import type { Change } from '../../../grid/change.js';
import type { Grid } from '../../../grid/grid.js';
import { limits } from '../../../grid/limits.js';
import type { GridObserver } from '../../study.js';
import { isBare } from './islands.js';

/** Of several changes, an alert is put down to those within this many lines of it. */
const CAUSE_HOPS = 3;
const MOST_SWITCHINGS = 1000;

export interface Changes {
  switchings: { cause: Cause; buses: string[] }[];
  /** Something else has changed, by an event or by a scan. */
  edited: boolean;
  measured: boolean;
}

export const noChanges = (): Changes => ({ switchings: [], edited: false, measured: false });

/** Nothing but measurements has moved. */
export const isDrift = ({ switchings, edited }: Changes): boolean =>
  switchings.length === 0 && !edited;

export const joinChanges = (a: Changes, b: Changes): Changes => ({
  switchings: [...a.switchings, ...b.switchings],
  edited: a.edited || b.edited,
  measured: a.measured || b.measured,
});

/** By node, the fewest lines between it and the given buses, whether they are in service or not. */
export function ringsAround(grid: Grid, ids: string[], most: number): Map<number, number> {
  const hops = new Map<number, number>();
  let ring = new Set(ids.map((id) => grid.buses.find(id)).filter((bus) => bus !== NONE));
  for (let hop = 0; hop <= most; hop++) {
    const next = new Set<number>();
    for (const node of ring) {
      if (hops.has(node)) continue;
      hops.set(node, hop);
      for (const table of [grid.switches, grid.lines]) {
        const { terminals } = table;
        for (let t = terminals.first(node); t !== NONE; t = terminals.next(t)) {
          (table === grid.lines ? next : ring).add(terminals.farBus(t));
        }
      }
    }
    ring = next;
  }
  return hops;
}

/** An element that has been switched back, as by a reclosure, has caused nothing. */
function lasting(switchings: Changes['switchings']): Changes['switchings'] {
  const byElement = new Map<string, Changes['switchings'][number]>();
  for (const switching of switchings) {
    const element = elementOf(switching.cause).join(':');
    if (!byElement.delete(element)) byElement.set(element, switching);
  }
  return [...byElement.values()];
}

/** The only change, wherever it is; or else the switching nearby, the nearest first. */
export function causesAt(grid: Grid, changes: Changes, buses: string[]): Cause[] {
  const { edited, measured } = changes;
  const switchings = lasting(changes.switchings);
  if (switchings.length <= (edited || measured ? 0 : 1))
    return switchings.map(({ cause }) => cause);
  const rings = ringsAround(grid, buses, CAUSE_HOPS);
  const hopsTo = (id: string) => rings.get(grid.buses.find(id)) ?? Infinity;
  return switchings
    .map(({ cause, buses: at }) => ({ cause, hops: Math.min(...at.map(hopsTo)) }))
    .filter(({ hops }) => hops < Infinity)
    .sort((a, b) => a.hops - b.hops)
    .slice(0, limits.flowNoticeContingencies)
    .map(({ cause }) => cause);
}

export class RecentChanges implements GridObserver {
  readonly followsSwitches = true;
  pending: Changes = { ...noChanges(), edited: true };

  constructor(private readonly source: Grid) {}

  beforeChange(change: Change): void {
    const { source, pending } = this;
    const { kind, id, action, measured } = change;
    if (measured) return void (pending.measured = true);
    const isSwitching = action === 'outage' || action === 'restore';
    if (!isSwitching || isBare(source) || pending.switchings.length === MOST_SWITCHINGS) {
      return void (pending.edited = true);
    }
    const table = source.table(kind);
    const slot = table.find(id);
    if (table.inService(slot) === (action === 'restore')) return;
    const buses = table.places(slot).map((bus) => source.buses.id(bus));
    pending.switchings.push({ cause: causeOf(source, change), buses });
  }

  busMoved(): void {
    this.pending.edited = true;
  }

  attributesChanged(): void {
    this.pending.edited = true;
  }

  take(): Changes {
    const { pending } = this;
    this.pending = noChanges();
    return pending;
  }
}
