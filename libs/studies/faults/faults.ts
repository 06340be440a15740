import { NONE } from '../../graph/arrays/lists.js';
import { ownLoad } from '../../grid/bus-load.js';
import type { Grid } from '../../grid/grid.js';
import { checkChoice, checkFields } from '../../grid/options.js';
import { toMegawatts } from '../../topology/totals.js';
import { Scope } from '../islanding/scope.js';
import { DarkZones } from './dark-zones.js';
import type { FaultsOptions, FaultsResult } from './schemas.js';
import { zoneMembers } from './zone-members.js';
import { Zones } from './zones.js';

type Clearing = Omit<FaultsResult['faults'][number], 'busbar' | 'line'>;

const WITHOUT_SWITCHES =
  'this grid has no switches, so each line is taken to have a breaker that never fails; ' +
  'those of a RAW file, a pandapower file or a table are read only with --substations';

/** What clears a fault on each busbar section and line that is in service, and what is lost with it. */
export function faults(grid: Grid, options: FaultsOptions = {}): FaultsResult {
  checkFields('options', options, ['breakerFailure']);
  const { breakerFailure = false } = options;
  checkChoice('breakerFailure', breakerFailure, [true, false]);
  const zones = new Zones(Scope.whole(grid));
  const members = zoneMembers(zones);
  const darkZones = new DarkZones(zones);
  const { lines, loads, switches } = grid;

  function clear(faulted: number[]): Clearing {
    const dark = darkZones.after(faulted).filter((zone) => zones.loadWatts[zone] > 0);
    const nodes = dark.flatMap((zone) => members.nodes[zone]);
    const lost = nodes
      .flatMap((node) => loads.at(node))
      .filter((load) => loads.inService(load) && loads.number('mw', load, 0) > 0);
    const loaded = nodes.filter((node) => ownLoad(grid, node) > 0);
    return {
      breakers: zones.breakersAround(faulted).map((slot) => switches.id(slot)),
      branchesOut: lines.sort(faulted.flatMap((z) => members.lines[z])).map((l) => lines.id(l)),
      lostMw: toMegawatts(dark.reduce((sum, zone) => sum + zones.loadWatts[zone], 0)),
      lostLoads: loads.sort(lost).map((load) => loads.id(load)),
      ...(loaded.length > 0 && {
        lostBusLoads: grid.buses.sort(loaded).map((bus) => grid.buses.id(bus)),
      }),
    };
  }

  function failures(zone: number): Clearing['breakerFailures'] {
    const { offsets, targets } = zones.graph;
    const behind = new Map<number, number>();
    for (let arc = offsets[zone]; arc < offsets[zone + 1]; arc++) {
      behind.set(zones.breakerAt(arc), targets[arc]);
    }
    behind.delete(NONE);
    return switches
      .sort([...behind.keys()])
      .map((slot) => ({ breaker: switches.id(slot), ...clear([zone, behind.get(slot)!]) }));
  }

  const byZone = new Map<number, Clearing>();
  const found: FaultsResult['faults'] = Array.from(zones.faults(), ({ kind, id, zone }) => {
    const clearing = byZone.get(zone) ?? {
      ...clear([zone]),
      ...(breakerFailure && { breakerFailures: failures(zone) }),
    };
    byZone.set(zone, clearing);
    return { [kind]: id, ...clearing };
  });
  // A line that is in service but detached at both ends can have a fault too, which costs nothing.
  for (const line of lines.inOrder()) {
    if (lines.inService(line) || lines.text('openEnd', line) || !lines.flag('detached', line))
      continue;
    const id = lines.id(line);
    found.push({
      line: id,
      breakers: [],
      branchesOut: [id],
      lostMw: 0,
      lostLoads: [],
      ...(breakerFailure && { breakerFailures: [] }),
    });
  }
  return { faults: found, ...(!grid.hasSwitches && { assumption: WITHOUT_SWITCHES }) };
}
