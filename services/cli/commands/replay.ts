import { readEvents } from '../../../libs/formats/read-events.js';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import type { Thresholds } from '../../../libs/model/thresholds.js';
import { Pipeline, type Outcome } from '../pipeline.js';
import { Tally } from '../tally.js';
import { alertLine, figure, percent, warn, write } from '../terminal.js';

export interface ReplayFlags extends Thresholds {
  partitions?: number;
  json?: boolean;
  strict?: boolean;
}

const HEAD = ['seq', 'out', 'islands', 'largest', 'loss', 'unserved MW'];
const FLUSH_CHARS = 64 * 1024;

const row = (cells: string[]) =>
  `${cells.map((cell, c) => cell.padStart(Math.max(8, HEAD[c].length))).join('  ')}\n`;

function readable({ summary, alerts }: Outcome): string {
  const counts = [summary.seq, summary.outages, summary.islands, summary.largestIsland];
  const losses = [percent(summary.connectivityLoss), figure(summary.unservedMw, 1)];
  const lines = alerts.map((alert) => `          ${alertLine(alert)}\n`);
  const head = summary.seq === 1 ? row(HEAD) : '';
  return head + row([...counts.map((count) => figure(count)), ...losses]) + lines.join('');
}

const json = ({ summary, alerts }: Outcome) => `${JSON.stringify({ summary, alerts })}\n`;

export async function run(gridPath: string, eventsPath: string, flags: ReplayFlags): Promise<void> {
  const grid = await readCompactGrid(gridPath, { warn });
  const events = await readEvents(eventsPath, warn);
  const pipeline = new Pipeline(grid, { partitions: flags.partitions, thresholds: flags });
  const tally = new Tally(eventsPath);
  let output = '';
  for (const { text, line } of events) {
    const outcome = pipeline.submit(text);
    if (outcome.status === 'accepted') output += flags.json ? json(outcome) : readable(outcome);
    // A warning belongs after the rows that came before it.
    if (outcome.status !== 'accepted' || output.length > FLUSH_CHARS) {
      await write(output);
      output = '';
    }
    tally.note(line, outcome);
  }
  await write(output);
  tally.conclude(flags.strict);
  if (!flags.json) warn(tally.toString());
}
