import type { Grid } from '../../../libs/grid/grid.js';
import { powerFlow } from '../../../libs/powerflow/power-flow.js';
import type { PowerFlow, PowerFlowOptions } from '../../../libs/powerflow/schemas.js';
import {
  loadingText,
  section,
  violationSection,
  warnOfBareLines,
  warnOfLocalControl,
} from '../output/flow-tables.js';
import { writeJson } from '../output/json.js';
import { readStudyInput, type StudyFlags } from '../input/study-input.js';
import { counted, figure, printable, table } from '../../../libs/formats/output/text.js';
import { write } from '../output/terminal.js';

type Flags = StudyFlags & PowerFlowOptions & { top: number };
type Island = PowerFlow['islands'][number];

export async function run(path: string, flags: Flags): Promise<void> {
  const { grid, seq } = await readStudyInput(path, flags);
  const { flatStart, dc, reactiveLimits, distributedSlack, remoteControl, slack, top } = flags;
  const result = powerFlow(grid, {
    flatStart,
    dc,
    reactiveLimits,
    distributedSlack,
    remoteControl,
    slack,
  });
  warnOfBareLines(grid);
  if (result.islands.some(({ localControl }) => localControl)) warnOfLocalControl();
  if (flags.json) return writeJson({ seq, ...result });
  const title = `${printable(grid.attributes.name ?? 'grid')} at seq ${seq}`;
  await write(
    `${title}, ${dc ? 'DC' : 'AC'} power flow\n\n${overview(result, flags)}` +
      islands(result, top) +
      violationSection('Violations, worst first', result.violations, top) +
      lines(grid, result, top) +
      (dc ? '' : buses(result, top)),
  );
}

const orDash = (value: number | null, decimals: number) =>
  value === null ? '-' : figure(value, decimals);

function overview(result: PowerFlow, { reactiveLimits }: Flags): string {
  const solved = result.islands.filter(({ status }) => status === 'converged').length;
  const held = result.generators.filter(({ atLimit }) => atLimit).length;
  const excessMw = result.islands.reduce((mw, { slackExcessMw = 0 }) => mw + slackExcessMw, 0);
  const rows = [
    ['solved', `${figure(solved)} of ${counted(result.islands.length, 'island')}`],
    ['losses', result.lossesMw === null ? 'unknown' : `${figure(result.lossesMw, 2)} MW`],
    ['unserved', `${figure(result.unservedMw, 1)} MW`],
    ['violations', figure(result.violations.length)],
    ...(excessMw > 0 ? [['slack over capacity', `${figure(excessMw, 1)} MW`]] : []),
    ...(reactiveLimits || held > 0 ? [['at a Mvar limit', counted(held, 'generator')]] : []),
  ];
  return table(rows, 2);
}

function statusOf({ status, reason, shortfallMw }: Island): string {
  if (reason === 'no-impedances') return `${status}: no impedances`;
  return shortfallMw > 0 ? `${status}: lacks ${figure(shortfallMw, 1)} MW of generation` : status;
}

function islands(result: PowerFlow, top: number): string {
  // A substation model has many dead spare busbars, which would fill the table.
  const isSpare = ({ status, loadMw }: Island) => status === 'unenergised' && loadMw === 0;
  const trouble = (island: Island) => Number(statusOf(island) !== 'converged' && !isSpare(island));
  const ranked = result.islands.toSorted((a, b) => trouble(b) - trouble(a) || b.buses - a.buses);
  const head = ['island', 'status', 'reference', 'buses', 'load MW', 'iterations', 'start-up'];
  return section('Islands', ranked, { top, head, textColumns: 3 }, (island) => [
    island.id,
    statusOf(island),
    island.reference ?? '-',
    figure(island.buses),
    figure(island.loadMw, 1),
    figure(island.iterations),
    figure(island.startupSteps),
  ]);
}

function lines(grid: Grid, result: PowerFlow, top: number): string {
  const ranked = result.lines
    .filter(({ fromMw }) => fromMw !== null)
    .sort(
      (a, b) => (b.loading ?? -1) - (a.loading ?? -1) || Math.abs(b.fromMw!) - Math.abs(a.fromMw!),
    );
  const head = ['line', 'from', 'to', 'MW', 'Mvar', 'loading'];
  return section('Lines by loading, then flow', ranked, { top, head, textColumns: 3 }, (line) => [
    line.id,
    ...grid.busIds(grid.lines, grid.lines.find(line.id)),
    orDash(line.fromMw, 2),
    orDash(line.fromMvar, 2),
    line.loading === null ? '-' : loadingText(line.loading),
  ]);
}

function buses(result: PowerFlow, top: number): string {
  const ranked = result.buses.filter(({ vm }) => vm !== null).sort((a, b) => a.vm! - b.vm!);
  const layout = { top, head: ['bus', 'p.u.', 'degrees'], textColumns: 1 };
  return section('Buses by voltage, lowest first', ranked, layout, ({ id, vm, vaDeg }) => [
    id,
    orDash(vm, 4),
    orDash(vaDeg, 2),
  ]);
}
