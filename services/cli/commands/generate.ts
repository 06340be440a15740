import { stat } from 'node:fs/promises';
import { writeGrid } from '../../../libs/formats/write-grid.js';
import { InputError } from '../../../libs/grid/errors.js';
import type { Grid } from '../../../libs/grid/grid.js';
import { limits } from '../../../libs/grid/limits.js';
import { demoGrid } from '../../../libs/generators/demo-grid.js';
import { feederGrid } from '../../../libs/generators/feeders.js';
import { lebanonGrid, STAND_IN } from '../../../libs/generators/lebanon.js';
import { lognormalGrid } from '../../../libs/generators/lognormal.js';
import { stormEvents } from '../../../libs/generators/storm.js';
import { withSubstations } from '../../../libs/generators/substations/expand.js';
import type { Layout } from '../../../libs/generators/substations/layouts.js';
import { pointTable } from '../../../libs/formats/points/write.js';
import { dayOfScans } from '../../../libs/generators/telemetry/day.js';
import { startingPoints } from '../../../libs/generators/telemetry/points.js';
import {
  checkEventOutput,
  checkGridOutput,
  checkOutput,
} from '../../../libs/formats/output/checks.js';
import { writeEvents, writePieces } from '../output/files.js';
import { readGridFile, type ReaderFlags } from '../input/study-input.js';
import { counted, figure, printable } from '../../../libs/formats/output/text.js';
import { warn, write } from '../output/terminal.js';

interface KindFlags {
  copies?: number;
  buses?: number;
  mu?: number;
  sigma?: number;
  grid?: string;
  layout?: Layout;
  count?: number;
  maxOutages?: number;
}

interface GenerateFlags extends KindFlags, ReaderFlags {
  out: string;
  seed: number;
  json?: boolean;
}

const GRIDS = {
  lebanon: lebanonGrid,
  lognormal: lognormalGrid,
  demo: demoGrid,
  feeders: ({ buses = 10_000, seed }: GenerateFlags) => feederGrid({ buses, seed, loads: true }),
  substations: async (flags: GenerateFlags) => withSubstations(await givenGrid(flags), flags),
} satisfies Record<string, (flags: GenerateFlags) => Grid | Promise<Grid>>;

type Kind = keyof typeof GRIDS | 'storm' | 'points' | 'scans';

const KINDS_OF_FLAG: Record<keyof KindFlags, Kind[]> = {
  copies: ['lebanon'],
  buses: ['lognormal', 'demo', 'feeders'],
  mu: ['lognormal'],
  sigma: ['lognormal'],
  grid: ['substations', 'storm', 'points', 'scans'],
  layout: ['substations'],
  count: ['storm', 'scans'],
  maxOutages: ['storm'],
};

export async function run(kind: Kind, flags: GenerateFlags): Promise<void> {
  for (const [name, kinds] of Object.entries(KINDS_OF_FLAG)) {
    if (!(name in flags) || kinds.includes(kind)) continue;
    const flag = name.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`);
    throw new InputError(`--${flag} is for ${kinds.join(', ')}, not for ${kind}`);
  }
  const { out: file } = flags;
  const { counts, text } = await (kind === 'storm'
    ? writeStorm(flags)
    : kind === 'points' || kind === 'scans'
      ? writeTelemetry(kind, flags)
      : writeKind(kind, flags));
  if (file === '-') return;
  const summary = { kind, file, seed: flags.seed, ...counts };
  await write(`${flags.json ? JSON.stringify(summary) : `${printable(file)}: ${text}`}\n`);
}

async function givenGrid(flags: GenerateFlags): Promise<Grid> {
  return flags.grid === undefined ? demoGrid() : readGridFile(flags.grid, flags);
}

async function writeKind(kind: keyof typeof GRIDS, flags: GenerateFlags) {
  const { out } = flags;
  await checkGridOutput(out);
  const grid = await GRIDS[kind](flags);
  await writeGrid(grid, out, { warn });
  if (kind === 'lebanon') warn(STAND_IN);
  if (out !== '-' && (await stat(out)).size > limits.gridFileBytes) {
    const most = `${figure(limits.gridFileBytes / 2 ** 20)} MiB`;
    warn(`${out} is over the ${most} that gridwarden reads; an edge list (.txt) is far smaller`);
  }
  if (kind === 'substations') {
    const [nodes, lines, switches] = [grid.buses.count, grid.lines.count, grid.switches.count];
    return {
      counts: { nodes, lines, switches },
      text: `${counted(nodes, 'node')}, ${counted(lines, 'line')}, ${counted(switches, 'switch', 'switches')}`,
    };
  }
  const [buses, lines] = [grid.buses.count, grid.lines.count];
  return {
    counts: { buses, lines, standIn: kind === 'lebanon' },
    text: `${counted(buses, 'bus', 'buses')}, ${counted(lines, 'line')}`,
  };
}

async function writeTelemetry(kind: 'points' | 'scans', flags: GenerateFlags) {
  const { out, seed, count = 288 } = flags;
  if (kind === 'points' && out !== '-' && !/\.csv$/i.test(out))
    throw new InputError(`${out}: a point map is written as .csv`);
  await (kind === 'points' ? checkOutput : checkEventOutput)(out, [flags.grid]);
  const grid = await givenGrid(flags);
  if (kind === 'scans') {
    await writeEvents(out, dayOfScans(grid, seed, count));
    return { counts: { events: count }, text: counted(count, 'scan') };
  }
  const points = startingPoints(grid);
  await writePieces(out, [pointTable(points)]);
  return { counts: { points: points.length }, text: counted(points.length, 'point') };
}

async function writeStorm(flags: GenerateFlags) {
  const { out, count = 1000 } = flags;
  await checkEventOutput(out, [flags.grid]);
  const grid = await givenGrid(flags);
  await writeEvents(out, stormEvents(grid, { ...flags, count }));
  return { counts: { events: count }, text: counted(count, 'event') };
}
