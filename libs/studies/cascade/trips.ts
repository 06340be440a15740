// Taking elements out for good.
import type { Grid } from '../../grid/grid.js';
import { zoneMembers } from '../faults/zone-members.js';
import { Zones, type Fault } from '../faults/zones.js';
import { Scope } from '../islanding/scope.js';
import type { Case } from '../security/contingency-list.js';
import { OUTAGE_KINDS, type Outage } from '../security/outage.js';
import type { CascadeStage } from './schemas.js';

export type Trip = Pick<CascadeStage, 'tripped' | 'breakers'>;

function takeOut(grid: Grid, outage: Outage): Trip {
  for (const kind of OUTAGE_KINDS) {
    const table = grid[kind];
    for (const slot of outage[kind] ?? [])
      grid.apply({ kind: table.kind, action: 'outage', id: table.id(slot) });
  }
  const breakers = outage.switches?.map((slot) => grid.switches.id(slot));
  return {
    tripped: outage.lines.map((slot) => grid.lines.id(slot)),
    ...(breakers?.length && { breakers }),
  };
}

/** Opens the breakers around the zones of some lines or busbars, which go out with all in them. */
function clear(grid: Grid, places: Pick<Fault, 'kind' | 'slot'>[]): Trip {
  const zones = new Zones(Scope.whole(grid));
  const { nodes, lines } = zoneMembers(zones);
  const cleared = [...new Set(places.map((place) => zones.zoneOf(place as Fault)))];
  return takeOut(grid, {
    lines: grid.lines.sort(cleared.flatMap((zone) => lines[zone])),
    buses: cleared.flatMap((zone) => nodes[zone]),
    generators: [],
    switches: zones.breakersAround(cleared),
  });
}

export function loseFirst(grid: Grid, loss: Case): Trip {
  const { line, busbar, breakers } = loss.label;
  if (breakers === undefined) return takeOut(grid, loss);
  return clear(grid, [
    line === undefined
      ? { kind: 'busbar', slot: grid.buses.find(busbar!) }
      : { kind: 'line', slot: grid.lines.find(line) },
  ]);
}

export function tripLines(grid: Grid, lines: number[]): Trip {
  if (grid.hasSwitches)
    return clear(
      grid,
      lines.map((slot) => ({ kind: 'line', slot })),
    );
  return takeOut(grid, { lines: grid.lines.sort(lines), buses: [], generators: [] });
}
