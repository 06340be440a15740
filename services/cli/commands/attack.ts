import { csvCell } from '../../../libs/formats/input/csv-cell.js';
import { InputError } from '../../../libs/grid/errors.js';
import type { Grid } from '../../../libs/grid/grid.js';
import type { WholeAttack } from '../../../libs/research/attack/campaign.js';
import type { AttackOptions, AttackResult } from '../../../libs/research/attack/schemas.js';
import { lossLevels } from '../../../libs/research/attack/strategies.js';
import { attackOnThreads } from '../../../libs/research/attack/threads.js';
import { checkEventOutput, checkOutput } from '../../../libs/formats/output/checks.js';
import { writeEvents, writePieces } from '../output/files.js';
import { attackProgress } from '../output/progress.js';
import { readStudyInput, type StudyFlags } from '../input/study-input.js';
import { counted, figure, percent, printable, table } from '../../../libs/formats/output/text.js';
import { write } from '../output/terminal.js';
import { busBranch, type BusBranch } from '../../../libs/topology/bus-branch/bus-branch.js';

interface AttackFlags extends StudyFlags, AttackOptions {
  threads?: number;
  csv?: string;
  emitEvents?: string;
}

export async function run(path: string, flags: AttackFlags): Promise<void> {
  const { csv, emitEvents } = flags;
  if (csv !== undefined && csv === emitEvents) {
    throw new InputError('--csv and --emit-events cannot write to the same place');
  }
  if (csv !== undefined) await checkOutput(csv, [path, flags.events]);
  if (emitEvents !== undefined) await checkEventOutput(emitEvents, [path, flags.events, csv]);

  const view = busBranch((await readStudyInput(path, flags)).grid);
  const { grid } = view;
  const attack = await attackOnThreads(grid, { ...flags, onProgress: attackProgress() });
  if (csv !== undefined) await writePieces(csv, csvRows(grid, attack));
  if (emitEvents !== undefined) await writeEvents(emitEvents, outages(view, attack));
  if (csv === '-' || emitEvents === '-') return;
  const { result } = attack;
  await write(
    flags.json
      ? `${JSON.stringify(result)}\n`
      : heading(grid, result) + levels(result) + steps(result),
  );
}

function* csvRows({ buses }: Grid, { slots, losses, result }: WholeAttack): Generator<string> {
  yield 'step,bus,removed,loss\n';
  for (let step = 1; step <= slots.length; step++) {
    yield `${step},${csvCell(buses.id(slots[step - 1]))},${step / result.buses},${losses[step]}\n`;
  }
}

function* outages(view: BusBranch, { slots, result }: WholeAttack): Generator<object> {
  const cause = `${result.strategy} attack`;
  for (const slot of slots) {
    const nodes = view.nodesOf(slot).map((node) => view.source.buses.id(node));
    const events = nodes.map((bus) => ({ type: 'bus.outage', bus, cause }));
    yield events.length === 1 ? events[0] : { type: 'batch', events };
  }
}

function heading(grid: Grid, { strategy, buses, removed, initialLoss, runs }: AttackResult) {
  const facts = [
    `${strategy} attack on ${counted(buses, 'bus', 'buses')}`,
    ...(initialLoss > 0 ? [`${percent(initialLoss)} lost before it`] : []),
    ...(runs > 1 ? [`mean of ${figure(runs)} runs`] : []),
    ...(removed < buses && runs === 1 ? [`stopped after ${figure(removed)}`] : []),
  ];
  return `${printable(grid.attributes.name ?? 'grid')}: ${facts.join(', ')}\n\n`;
}

function levels({ removedFor, spread, buses }: AttackResult): string {
  const head = ['to lose', 'remove', 'buses', ...(spread ? ['least', 'most', 'deviation'] : [])];
  const rows = lossLevels.map((level) => {
    const [share, range] = [removedFor[level], spread?.[level]];
    const cells = share === null ? ['not reached'] : [percent(share), figure(share * buses)];
    if (range) cells.push(...[range.min, range.max, range.deviation].map(percent));
    return head.map((_, c) => (c === 0 ? `${figure(100 * Number(level))}%` : (cells[c - 1] ?? '')));
  });
  return table([head, ...rows]);
}

function steps({ steps, runs }: AttackResult): string {
  if (steps.length === 0) return '';
  const rows = steps.map(({ bus, loss }, k) => [figure(k + 1), bus, percent(loss)]);
  const title = `First removals${runs > 1 ? ' of the first run' : ''}`;
  return `\n${title}\n${table([['step', 'bus', 'loss'], ...rows], 2)}`;
}
