import { isDeepStrictEqual } from 'node:util';
import { NONE } from '../graph/arrays/lists.js';
import type { ElementKind } from './attributes.js';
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
const substance = ({ attributes }: Grid) => ({ ...attributes, name: '', exportedAt: '' });

/** The changes that turn `grid` into `edition`. An element out of its normal state keeps its status. */
export function planRevision(grid: Grid, edition: Grid): Revision {
  const difference: Difference = {
    bus: listing(),
    line: listing(),
    generator: listing(),
    outagesKept: 0,
    attributesChanged: !isDeepStrictEqual(substance(grid), substance(edition)),
  };
  // Lines and generators go before the buses that would take them along, and come after them.
  const removals: Record<ElementKind, Change[]> = { line: [], generator: [], bus: [] };
  const rest: Change[] = [];
  const reinstalledBuses = new Set<string>();

  for (const kind of ['bus', 'line', 'generator'] as const) {
    const [old, now] = [grid.table(kind), edition.table(kind)];
    for (const slot of old.inOrder()) {
      const id = old.id(slot);
      if (now.find(id) !== NONE) continue;
      removals[kind].push({ kind, action: 'remove', id });
      list(difference[kind].removed, id);
    }
    for (const slot of now.inOrder()) {
      const id = now.id(slot);
      const was = old.find(id);
      const buses = edition.busIds(now, slot);
      const normal = now.normallyInService(slot);
      const attributes = now.ownAttributes(slot);
      const add: Change = { kind, action: 'add', id, buses, inService: normal, attributes };
      const kept = was !== NONE && old.isAbnormal(was);
      const inService = kept ? old.inService(was) : now.inService(slot);
      const switching: Change = { kind, action: inService ? 'restore' : 'outage', id };
      if (kept && normal && !inService) difference.outagesKept++;
      if (was === NONE) {
        list(difference[kind].added, id);
        rest.push(add, ...(inService === normal ? [] : [switching]));
        continue;
      }
      const rewired =
        normal !== old.normallyInService(was) || !isDeepStrictEqual(buses, grid.busIds(old, was));
      const edited = !isDeepStrictEqual(attributes, old.ownAttributes(was));
      const switched = inService !== old.inService(was);
      if (rewired || edited || switched) list(difference[kind].changed, id);
      if (rewired || buses.some((bus) => reinstalledBuses.has(bus))) {
        // No event changes an element's buses or its normal state, so it goes and comes back.
        if (kind === 'bus') reinstalledBuses.add(id);
        removals[kind].push({ kind, action: 'remove', id });
        if (!Number.isNaN(old.changedAt(was))) add.timeMs = old.changedAt(was);
        rest.push(add, ...(inService === normal ? [] : [switching]));
      } else {
        if (edited) rest.push({ kind, action: 'update', id, attributes, replace: true });
        if (switched) rest.push(switching);
      }
    }
  }
  return {
    changes: [...removals.line, ...removals.generator, ...removals.bus, ...rest],
    difference,
  };
}
