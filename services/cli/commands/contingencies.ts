import type { ContingencyList } from '../../../libs/formats/contingencies/read.js';
import type { Grid } from '../../../libs/grid/grid.js';
import { contingencies, evaluateContingencies } from '../../../libs/studies/islanding/queries.js';
import type {
  ContingenciesOptions,
  ContingenciesResult,
} from '../../../libs/studies/islanding/schemas.js';
import { firstIds, splitIds } from '../input/element-ids.js';
import { readList, readStudyInput, type StudyFlags } from '../input/study-input.js';
import { figure, printable, table } from '../../../libs/formats/output/text.js';
import { write } from '../output/terminal.js';

interface Flags extends StudyFlags, Required<ContingenciesOptions> {
  list?: string;
  lines?: string[];
  buses?: string[];
  generators?: string[];
}

type Row = ContingenciesResult['worst'][number] & {
  name?: string;
  generators?: string[];
  loads?: string[];
  switches?: string[];
};

const SETS = { 1: 'single lines', 2: 'pairs of lines', 3: 'triples of lines' };

export async function run(path: string, flags: Flags): Promise<void> {
  const { grid, seq } = await readStudyInput(path, flags);
  const listed = await readList(flags, grid);
  const title = `${printable(grid.attributes.name ?? 'grid')} at seq ${seq}\n\n`;
  const own = ownContingencies(grid, flags, listed);
  if (own) {
    const result = evaluateContingencies(grid, { contingencies: own });
    return write(flags.json ? `${JSON.stringify(result)}\n` : title + losses(result.contingencies));
  }
  const { depth, top, rankBy, elements } = flags;
  const result = contingencies(grid, { depth, top, rankBy, elements });
  if (flags.json) return write(`${JSON.stringify(result)}\n`);
  const counts = ([1, 2, 3] as const)
    .slice(0, depth)
    .map((size) => [SETS[size], figure(result.counts[size]!)]);
  const splitting = table([['single buses', figure(result.splittingBuses)], ...counts]);
  const worst =
    result.worst.length === 0
      ? 'None of these contingencies loses anything.\n'
      : `Worst by ${rankBy}\n${losses(result.worst)}`;
  await write(`${title}Minimal sets that split an island\n${splitting}\n${worst}`);
}

function ownContingencies(
  grid: Grid,
  { lines, buses, generators }: Flags,
  listed: ContingencyList | undefined,
): ContingencyList | undefined {
  if (!lines && !buses && !generators) return listed;
  const typed = {
    lines: splitIds(grid.lines, lines ?? []),
    buses: splitIds(grid.buses, buses ?? []),
    generators: splitIds(grid.generators, generators ?? []),
  };
  return [...(listed ?? []), typed];
}

function losses(rows: Row[]): string {
  const cells = rows.map((row) => [
    row.name === undefined ? elementsOf(row) : `${row.name}: ${elementsOf(row)}`,
    firstIds(row.cutOff, 3, row.busesCutOff) || 'no bus',
    figure(row.lossMw, 1),
    figure(row.lossPairs),
  ]);
  return table([['outage of', 'cuts off', 'lossMw', 'lossPairs'], ...cells], 2);
}

function elementsOf({ lines, buses, generators = [], loads = [], switches = [] }: Row): string {
  const name = (ids: string[], one: string, many: string) =>
    ids.length === 0 ? [] : [`${ids.length === 1 ? one : many} ${firstIds(ids, 5)}`];
  return [
    ...name(lines, 'line', 'lines'),
    ...name(buses, 'bus', 'buses'),
    ...name(generators, 'generator', 'generators'),
    ...name(loads, 'load', 'loads'),
    ...name(switches, 'switch', 'switches'),
  ].join('; ');
}
