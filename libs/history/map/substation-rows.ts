// A map of a grid that has substations: one row for each, under the id of its leading bus.
import type { Grid } from '../../grid/grid.js';
import { isNodeBreaker } from '../../topology/bus-branch/bus-branch.js';
import { Substations } from '../../topology/diagram/substations.js';
import type { MapBus, MapLine } from './schemas.js';

const WORST_FIRST = ['out', 'dark', 'cut-off'] as const;

export function hasSubstations(grid: Grid): boolean {
  if (isNodeBreaker(grid)) return true;
  for (const notes of grid.buses.notes.values()) if (notes.substationId !== undefined) return true;
  return false;
}

/** Folds rows of nodes into rows of substations. `counts` picks the nodes that users count as buses. */
export function bySubstation(
  grid: Grid,
  rows: { buses: MapBus[]; lines: MapLine[] },
  counts: (bus: number) => boolean,
): { buses: MapBus[]; lines: MapLine[] } {
  const { buses, switches } = grid;
  const substations = new Substations(grid);
  const rowOf = new Map(rows.buses.map((row) => [row.id, row]));
  const stationOf = new Map<string, MapBus>();
  const stations: MapBus[] = [];
  for (const { id } of rows.buses) {
    if (stationOf.has(id)) continue;
    const slots = substations.of(buses.find(id));
    const shown = (some: number[]) => some.flatMap((slot) => rowOf.get(buses.id(slot)) ?? []);
    const [all, counted] = [shown(slots), shown(slots.filter(counts))];
    const lead = substations.lead(slots[0]);
    const { x, y } = all.find((row) => row.x !== undefined) ?? {};
    const live = counted.filter(({ state }) => state !== 'out' && state !== 'open');
    const station: MapBus = {
      id: buses.id(lead),
      name: substations.name(lead),
      x,
      y,
      kv: rowOf.get(buses.id(lead))?.kv,
      source: (['out', 'running'] as const).find((kind) => all.some((r) => r.source === kind)),
      loadOut: all.some((row) => row.loadOut) || undefined,
      state: WORST_FIRST.find((kind) => counted.some(({ state }) => state === kind)),
      island: live.every(({ island }) => island !== undefined) ? live.at(0)?.island : undefined,
      buses: counted.map((row) => row.id),
      lines: [],
      switched: slots.some((bus) => switches.at(bus).some((s) => switches.isAbnormal(s))),
      linesOut: 0,
    };
    stations.push(station);
    for (const row of all) stationOf.set(row.id, station);
  }
  const lines: MapLine[] = [];
  for (const line of rows.lines) {
    const [from, to] = [stationOf.get(line.from)!, stationOf.get(line.to)!];
    if (from !== to) lines.push({ ...line, from: from.id, to: to.id });
    else {
      from.lines!.push(line.id);
      if (line.state === 'out') from.linesOut!++;
    }
  }
  return { buses: stations, lines };
}
