import { isDeepStrictEqual } from 'node:util';
import { NONE } from '../graph/arrays/lists.js';
import { elementKinds } from './attributes.js';
import type { Change } from './change.js';
import type { Difference, Listed } from './difference.js';
import type { Grid } from './grid.js';
import { limits } from './limits.js';

export interface Revision {
  changes: Change[];
  difference: Difference;
}

const listing = () => {
  const empty = (): Listed => ({ count: 0, ids: [] });
  return { added: empty(), removed: empty(), changed: empty() };
};

function list(listed: Listed, id: string): void {
  if (listed.count++ < limits.differenceListedIds) listed.ids.push(id);
}

/** A grid's attributes, less those that only say where the file came from. */
const substance = ({ attributes }: Grid) => ({
  ...attributes,
  name: '',
  exportedAt: '',
  fileReading: '',
});

/** Gives an edition's loads the statuses that they will keep, since their buses' whole load follows those. */
function keepLoadStatuses({ loads }: Grid, edition: Grid): void {
  for (const slot of loads.inOrder()) {
    const id = loads.id(slot);
    if (!loads.isAbnormal(slot) || edition.loads.find(id) === NONE) continue;
    edition.apply({ kind: 'load', action: loads.inService(slot) ? 'restore' : 'outage', id });
  }
}

/**
 * The changes that turn `grid` into `edition`, which is used up. An element out of its normal
 * state keeps its status.
 */
export function planRevision(grid: Grid, edition: Grid): Revision {
  const difference: Difference = {
    bus: listing(),
    line: listing(),
    generator: listing(),
    outagesKept: 0,
    attributesChanged: !isDeepStrictEqual(substance(grid), substance(edition)),
  };
  keepLoadStatuses(grid, edition);
  // Equipment goes before the buses that would take it along, and comes after them.
  const removals: Change[] = [];
  const busRemovals: Change[] = [];
  const rest: Change[] = [];
  const reinstalledBuses = new Set<string>();

  for (const kind of elementKinds) {
    const [old, now] = [grid.table(kind), edition.table(kind)];
    if (old.count + now.count === 0) continue;
    const listed = (difference[kind] ??= listing());
    const about = kind === 'load' ? { kind, verbatim: true } : { kind };
    const remove = (id: string) =>
      (kind === 'bus' ? busRemovals : removals).push({ ...about, action: 'remove', id });
    for (const slot of old.inOrder()) {
      const id = old.id(slot);
      if (now.find(id) !== NONE) continue;
      remove(id);
      list(listed.removed, id);
    }
    for (const slot of now.inOrder()) {
      const id = now.id(slot);
      const was = old.find(id);
      const buses = edition.busIds(now, slot);
      const normal = now.normallyInService(slot);
      const kept = was !== NONE && old.isAbnormal(was);
      const inService = kept ? old.inService(was) : now.inService(slot);
      const switching: Change = { ...about, action: inService ? 'restore' : 'outage', id };
      const attributes = now.ownAttributes(slot);
      if (kind === 'line') {
        // Which end is open is part of the status.
        const openEnd = kept ? old.text('openEnd', was) : attributes.openEnd;
        delete attributes.openEnd;
        if (openEnd) Object.assign(attributes, (switching.attributes = { openEnd }));
      }
      const add: Change = { ...about, action: 'add', id, buses, inService: normal, attributes };
      if (kept && normal && !inService) difference.outagesKept++;
      if (was === NONE) {
        list(listed.added, id);
        rest.push(add, ...(inService === normal ? [] : [switching]));
        continue;
      }
      const rewired =
        normal !== old.normallyInService(was) || !isDeepStrictEqual(buses, grid.busIds(old, was));
      const edited = !isDeepStrictEqual(attributes, old.ownAttributes(was));
      const switched = inService !== old.inService(was);
      if (rewired || edited || switched) list(listed.changed, id);
      if (rewired || buses.some((bus) => reinstalledBuses.has(bus))) {
        // No event changes an element's buses or its normal state, so it goes and comes back.
        if (kind === 'bus') reinstalledBuses.add(id);
        remove(id);
        if (!Number.isNaN(old.changedAt(was))) add.timeMs = old.changedAt(was);
        rest.push(add, ...(inService === normal ? [] : [switching]));
      } else {
        if (edited) rest.push({ ...about, action: 'update', id, attributes, replace: true });
        if (switched) rest.push(switching);
      }
    }
  }
  return { changes: [...removals, ...busRemovals, ...rest], difference };
}
