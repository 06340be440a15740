// Contingencies and limits by name, so that a round's results need no grid to be read.
import { NONE } from '../../../graph/arrays/lists.js';
import type { ElementKind } from '../../../grid/attributes.js';
import type { Grid } from '../../../grid/grid.js';
import { describeElement } from '../../../grid/names.js';
import type { Case } from '../contingency-list.js';
import type { Place } from './job.js';
import type { RoundContingency } from './schemas.js';

export function placeOf(grid: Grid, kind: ElementKind, id: string): Place {
  const table = grid.table(kind);
  const slot = table.find(id);
  if (slot === NONE) return { title: `${kind} ${id}`, buses: [id] };
  const buses = table.places(slot);
  const kv = Math.max(...buses.map((bus) => grid.buses.number('kv', bus, 0)));
  return {
    ...describeElement(grid, kind, slot),
    ...(kv > 0 && { kv }),
    buses: buses.map((bus) => grid.buses.id(bus)),
  };
}

/** The first of the nodes that switches join to this one, be they open or closed. */
export function switchyardOf({ buses, switches }: Grid, id: string): string {
  const { terminals } = switches;
  const nodes = new Set([buses.find(id)]);
  for (const node of nodes) {
    for (let t = terminals.first(node); t !== NONE; t = terminals.next(t))
      nodes.add(terminals.farBus(t));
  }
  return buses.id(buses.sort([...nodes])[0]);
}

const SINGLES = ['line', 'generator', 'bus', 'busbar'] as const;

/** Of a contingency that is not from the user's list. */
export function singleId({ label }: Case): string {
  const kind = SINGLES.find((name) => label[name] !== undefined)!;
  return `${kind}:${label[kind]}`;
}

export function describeCase(
  grid: Grid,
  { label }: Case,
  id: string,
): Omit<RoundContingency, 'lostMw'> {
  const { name, lines = [], buses = [], generators = [], loads, switches, breakers } = label;
  if (name !== undefined) return { id, title: name, lines, buses, generators, loads, switches };
  const single = SINGLES.find((one) => label[one] !== undefined)!;
  const kind = single === 'busbar' ? 'bus' : single;
  const { title, place, kv } = placeOf(grid, kind, label[single]!);
  const own = (wanted: ElementKind) => (kind === wanted ? [label[single]!] : []);
  const elements = { lines: own('line'), buses: own('bus'), generators: own('generator') };
  return { id, title: breakers ? `fault on ${title}` : title, place, kv, ...elements, breakers };
}
