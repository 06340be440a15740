import type { Grid } from '../../../libs/grid/grid.js';
import { neighbourhood, path } from '../../../libs/studies/islanding/queries.js';
import type {
  NeighbourhoodResult,
  PathOptions,
  PathResult,
} from '../../../libs/studies/islanding/schemas.js';
import { busLabel } from '../input/element-ids.js';
import { readStudyInput, type StudyFlags } from '../input/study-input.js';
import { counted, figure, printable, table } from '../../../libs/formats/output/text.js';
import { write } from '../output/terminal.js';

interface Flags extends StudyFlags, Required<Pick<PathOptions, 'weight'>> {
  from: string;
  to?: string;
  hops?: number;
}

const COLUMNS = {
  hops: { head: 'hops', decimals: 0 },
  length: { head: 'km', decimals: 1 },
  impedance: { head: 'p.u.', decimals: 5 },
  weight: { head: 'weight', decimals: 3 },
};

export async function run(file: string, flags: Flags): Promise<void> {
  const { grid } = await readStudyInput(file, flags);
  const { from, to, weight, hops } = flags;
  const result =
    hops === undefined
      ? path(grid, { from, to, weight })
      : neighbourhood(grid, { bus: from, hops });
  if (flags.json) await write(`${JSON.stringify(result)}\n`);
  else await write('found' in result ? steps(grid, result, flags) : around(grid, result, flags));
}

function steps(grid: Grid, result: PathResult, { from, to, weight }: Flags): string {
  const { found, buses, lines, distances, generators = [] } = result;
  if (!found) {
    const goal = to === undefined ? 'a generator' : `bus ${to}`;
    return `${printable(`No conducting path leads from bus ${from} to ${goal}.`)}\n`;
  }
  const units = `${generators.length === 1 ? 'generator' : 'generators'} ${generators.join(', ')}`;
  const goal = to === undefined ? `${units} at bus ${buses.at(-1)}` : `bus ${to}`;
  const title = `From bus ${from} to ${goal}: ${counted(lines.length, 'line')}`;
  const { head, decimals } = COLUMNS[weight];
  const rows = buses.map((bus, i) => [
    busLabel(grid, bus),
    lines[i - 1] ?? '',
    figure(distances[i], decimals),
  ]);
  return `${printable(title)}\n\n${table([['bus', 'by line', head], ...rows], 2)}`;
}

function around(grid: Grid, { buses, lines }: NeighbourhoodResult, flags: Flags): string {
  const size = `${counted(buses.length, 'bus', 'buses')} and ${counted(lines.length, 'line')}`;
  const title = `Within ${counted(flags.hops!, 'hop')} of bus ${flags.from}: ${size}`;
  const rows = buses.map(({ id, hops }) => [busLabel(grid, id), figure(hops)]);
  return `${printable(title)}\n\n${table([['bus', 'hops'], ...rows])}`;
}
