import { counted, figure, printable, table } from '../output/text.js';
import type { Remark } from '../reading.js';
import type { Finding, GridCheck } from './schemas.js';

type Item = Remark & Partial<Pick<Finding, 'examples'>>;

/** An id that is longer, such as CIM's, tells a reader less than the name does. */
const READABLE_ID_CHARS = 20;

const OBJECTS: Record<string, string> = {
  substations: 'substations',
  voltageLevels: 'voltage levels',
  busbarSections: 'busbar sections',
  switches: 'switches',
  breakers: '  breakers',
  openSwitches: '  open',
  lines: 'lines',
  transformers2: 'two-winding transformers',
  transformers3: 'three-winding transformers',
  generators: 'generators',
  loads: 'loads',
  boundaryInjections: 'boundary injections',
  hvdcConverters: 'HVDC converters',
};

const title = ({ what, count, examples }: Item) =>
  examples?.length === 0 ? what : `${what} (${figure(count)})`;

function section(heading: string, items: Item[], none?: string): string {
  if (items.length === 0) return none === undefined ? '' : `\n${none}\n`;
  const entries = items.map((item) => {
    const { count, effect } = item;
    const examples = (item.examples ?? []).map(({ id, name = id }) =>
      id.length > READABLE_ID_CHARS ? name : id,
    );
    const ids =
      examples.length > 0 ? `: ${examples.join(', ')}${count > examples.length ? ', …' : ''}` : '';
    return `  ${printable(title(item) + ids)}\n${effect ? `      ${printable(effect)}\n` : ''}`;
  });
  return `\n${heading}\n${entries.join('')}`;
}

export function checkText(check: GridCheck): string {
  const { name = 'grid', format, counts = {}, model, notes } = check;
  const rows = (all: [string, number | null | undefined, number?][]) =>
    all.flatMap(([label, value, decimals]) =>
      value ? [[`  ${label}`, figure(value, decimals)]] : [],
    );
  const inFile = rows(Object.entries(OBJECTS).map(([key, label]) => [label, counts[key]]));
  const inModel = rows([
    [model.switches > 0 ? 'electrical buses' : 'buses', model.buses],
    ['lines and transformers', model.lines],
    ['switches', model.switches],
    ['generators', model.generators],
    ['loads', model.loads],
    ['DC links', model.dcLinks],
    ['islands', model.islands],
    ['load, MW', model.loadMw, 1],
    ['capacity, MW', model.capacityMw, 1],
  ]);
  return [
    `${printable(format ? `${name}, read as ${format}` : name)}\n`,
    inFile.length > 0 ? `\nIn the file\n${table(inFile)}` : '',
    inModel.length > 0 ? `\nIn the model\n${table(inModel)}` : '',
    section('Left out', check.leftOut),
    section('Simplified', check.simplified),
    notes.length > 0 ? `\nNotes\n${notes.map((note) => `  ${printable(note)}\n`).join('')}` : '',
    section('Looks wrong', check.problems, 'None of the checks finds anything wrong.'),
    section(
      'Cannot be monitored',
      check.unmonitored,
      'Every line has a rating, and every bus a voltage limit.',
    ),
  ].join('');
}

/** A few lines for a service's start, where the reader has already warned of what it left out. */
export function shortCheck({ leftOut, simplified, problems, unmonitored }: GridCheck): string[] {
  const listed = (heading: string, items: Item[]) =>
    items.length > 0 ? [`${heading}: ${items.map(title).join('; ')}`] : [];
  const lines = [...listed('looks wrong', problems), ...listed('cannot be monitored', unmonitored)];
  const kinds = leftOut.length + simplified.length;
  if (kinds > 0)
    lines.push(`the model leaves out or simplifies ${counted(kinds, 'kind')} of data in the file`);
  return lines.length > 0
    ? [...lines, 'for the details run gridwarden check, or GET /api/v1/check']
    : [];
}
