import { NONE } from '../../graph/arrays/lists.js';
import { InputError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { SUSPECT_ID } from './read.js';
import { attributeNames } from '../attribute-names.js';

/** Rows of `from to [weight]`. */
export function* edgeListText(grid: Grid, warn: (message: string) => void): Generator<string> {
  const { buses, lines } = grid;
  const slots = lines.inOrder();
  if (slots.length === 0) throw new InputError('an edge list cannot hold a grid with no lines');
  const weighted = slots.filter((slot) => !Number.isNaN(lines.number('weight', slot))).length;
  // Only a comma can stand before a weight that is left empty.
  const separator = weighted > 0 && weighted < slots.length ? ',' : ' ';
  const names = buses.ids.map((id) => id && field(id));
  const header = ['from', 'to', ...(weighted > 0 ? ['weight'] : [])].join(separator);
  // Other programs want no header, but words in the first row could be taken for one.
  const numbered = names.every((name) => name === undefined || /^\d+$/.test(name));
  yield numbered ? `# ${header}\n` : `${header}\n`;
  for (const slot of slots) {
    const ends = `${names[lines.bus(slot, 0)]}${separator}${names[lines.bus(slot, 1)]}`;
    const weight = lines.number('weight', slot);
    yield weighted > 0 ? `${ends}${separator}${Number.isNaN(weight) ? '' : weight}\n` : `${ends}\n`;
  }

  const { known, free } = attributeNames(lines);
  const lost = [
    ...beyondLines(grid),
    ...(slots.some((slot, row) => lines.id(slot) !== String(row + 1)) ? ['line ids'] : []),
    ...(known.length + free.length > Math.sign(weighted) ? ['line attributes'] : []),
    ...(lines.out > 0 ? ['which lines are out of service'] : []),
  ];
  if (lost.length > 0) warn(`an edge list leaves out ${lost.join(', ')}`);
}

/** What a grid has that no list of lines can hold. */
export function beyondLines({
  buses,
  lines,
  generators,
  loads,
  switches,
  attributes,
}: Grid): string[] {
  const lone = (id: string | undefined, bus: number) =>
    id !== undefined && lines.terminals.first(bus) === NONE;
  return Object.entries({
    'buses with no line': buses.ids.some(lone),
    'bus attributes': buses.columns.size + buses.notes.size + buses.out > 0,
    generators: generators.count > 0,
    loads: loads.count > 0,
    switches: switches.count > 0,
    'DC links': Boolean(attributes.dcLinks?.length),
    'the base MVA': (attributes.baseMva ?? 100) !== 100,
  }).flatMap(([what, present]) => (present ? [what] : []));
}

function field(id: string): string {
  if (/^[\w.-]+$/.test(id)) return id;
  if (SUSPECT_ID.test(id) || id !== id.trim()) {
    throw new InputError(`an edge list cannot hold the bus id ${quote(id)}; write .json instead`);
  }
  return `"${id.replaceAll('"', '""')}"`;
}
