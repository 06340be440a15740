// Elements in the operator's terms.
import type { ElementKind } from './attributes.js';
import type { Grid } from './grid.js';

const SWITCH_NOUNS: Record<string, string> = {
  disconnector: 'disconnector',
  'load-break': 'load-break switch',
};

/** "Ashby 400 kV"; undefined for a bus that lies in no substation or voltage level. */
export function namePlace({ buses }: Grid, bus: number): string | undefined {
  const text = (name: string) => buses.text(name, bus);
  const site =
    text('substationName') ??
    text('voltageLevelName') ??
    text('substationId') ??
    text('voltageLevelId');
  const kv = buses.number('kv', bus, 0);
  if (site === undefined || kv === 0 || /\d\s*kV/i.test(site)) return site;
  return `${site} ${Number(kv.toPrecision(4))} kV`;
}

/** Whether a bus is of a substation model, whose ids mean little to an operator. */
export function isInSubstation(grid: Grid, bus: number): boolean {
  // Every event asks, so the notes are looked up once.
  const notes = grid.buses.notes.get(bus);
  if (notes === undefined) return false;
  const { nodeType, substationName, voltageLevelName, substationId, voltageLevelId } = notes;
  if (!(nodeType || substationName || voltageLevelName || substationId || voltageLevelId))
    return false;
  return grid.buses.text('nodeType', bus) !== undefined || namePlace(grid, bus) !== undefined;
}

/** Whether a plain bus has a name, which is then usually its station's. */
export const hasName = ({ buses }: Grid, bus: number): boolean => Boolean(buses.text('name', bus));

/** "115 kV", or for a transformer "345/115 kV". */
function nameVoltages(grid: Grid, buses: number[]): string | undefined {
  const kvs = buses.map((bus) => Number(grid.buses.number('kv', bus, 0).toPrecision(4)));
  return kvs.includes(0) ? undefined : `${[...new Set(kvs)].join('/')} kV`;
}

/** "Ashby to Corley, 400 kV", or where the buses have no names "bus 4 to 5". */
function placeAmongPlainBuses(grid: Grid, buses: number[]): string {
  const [from, to] = buses.map((bus) => grid.buses.id(bus));
  if (!buses.some((bus) => hasName(grid, bus)))
    return to === undefined ? `at bus ${from}` : `bus ${from} to ${to}`;
  const ends = buses.map((bus) => grid.buses.text('name', bus) || `bus ${grid.buses.id(bus)}`);
  const where = to === undefined ? `at ${ends[0]}` : ends.join(' to ');
  return [where, nameVoltages(grid, buses)].filter(Boolean).join(', ');
}

/** An element as a sentence calls it, and apart from that, where it is. */
export function describeElement(
  grid: Grid,
  kind: ElementKind,
  slot: number,
): { title: string; place?: string } {
  const table = grid.table(kind);
  const [id, name, buses] = [table.id(slot), table.text('name', slot), table.places(slot)];
  const inSubstation = buses.some((bus) => isInSubstation(grid, bus));
  if (kind === 'bus') {
    if (!inSubstation && !name) return { title: `bus ${id}` };
    if (!inSubstation) return { title: `bus ${id} ${name}`, place: nameVoltages(grid, buses) };
    return {
      title: `${table.text('nodeType', slot) ?? 'bus'} ${name ?? id}`,
      place: namePlace(grid, slot),
    };
  }
  const noun =
    kind === 'switch' ? (SWITCH_NOUNS[table.text('switchType', slot) ?? ''] ?? 'breaker') : kind;
  if (!inSubstation) {
    const called = name && (kind === 'switch' || kind === 'load') ? `${id} ${name}` : id;
    return { title: `${noun} ${called}`, place: placeAmongPlainBuses(grid, buses) };
  }
  const places = buses.map(
    (bus) => namePlace(grid, bus) ?? describeElement(grid, 'bus', bus).title,
  );
  return { title: `${noun} ${name ?? id}`, place: [...new Set(places)].join(' to ') };
}

/** "line 7 (Ashby 400 kV to Corley 400 kV)", or without substations or names "line 7 (bus 4 to 5)". */
export function nameElement(grid: Grid, kind: ElementKind, slot: number): string {
  const { title, place } = describeElement(grid, kind, slot);
  return place === undefined ? title : `${title} (${place})`;
}
