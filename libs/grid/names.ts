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
    if (!inSubstation) return { title: name ? `bus ${id} ${name}` : `bus ${id}` };
    return {
      title: `${table.text('nodeType', slot) ?? 'bus'} ${name ?? id}`,
      place: namePlace(grid, slot),
    };
  }
  const noun =
    kind === 'switch' ? (SWITCH_NOUNS[table.text('switchType', slot) ?? ''] ?? 'breaker') : kind;
  if (!inSubstation) {
    const [from, to] = grid.busIds(table, slot);
    const called = name && (kind === 'switch' || kind === 'load') ? `${id} ${name}` : id;
    return {
      title: `${noun} ${called}`,
      place: to === undefined ? `at bus ${from}` : `bus ${from} to ${to}`,
    };
  }
  const places = buses.map(
    (bus) => namePlace(grid, bus) ?? describeElement(grid, 'bus', bus).title,
  );
  return { title: `${noun} ${name ?? id}`, place: [...new Set(places)].join(' to ') };
}

/** "line 7 (Ashby 400 kV to Corley 400 kV)", or without substations "line 7 (bus 4 to 5)". */
export function nameElement(grid: Grid, kind: ElementKind, slot: number): string {
  const { title, place } = describeElement(grid, kind, slot);
  return place === undefined ? title : `${title} (${place})`;
}
