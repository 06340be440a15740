import type { Command } from 'commander';
import { thresholdNames, type Thresholds } from '../../../libs/alerts/thresholds.js';
import {
  playAlternative,
  type Difference,
  type ReplayStep,
} from '../../../libs/history/replay/alternative.js';
import { Pipeline } from '../../../libs/history/replay/pipeline.js';
import { readPointFile } from '../input/point-file.js';
import { readReplaySource } from '../input/replay-source.js';
import type { StretchFlags } from '../input/connect.js';
import { readEventFile, type ReaderFlags } from '../input/study-input.js';
import { Tally } from '../output/tally.js';
import { alertLine, warn, write } from '../output/terminal.js';
import { figure, percent, printable } from '../../../libs/formats/output/text.js';

export interface ReplayFlags extends Thresholds, StretchFlags, ReaderFlags {
  partitions?: number;
  json?: boolean;
  strict?: boolean;
  without?: number[];
  withoutId?: string[];
  add?: string;
  addAfter?: number;
  points?: string;
}

type Step = Pick<ReplayStep, 'event' | 'outcome'> & Partial<ReplayStep>;

const HEAD = ['seq', 'out', 'islands', 'largest', 'loss', 'unserved MW'];
const INDENT = ' '.repeat(10);
const FLUSH_CHARS = 64 * 1024;

const row = (cells: string[]) =>
  cells.map((cell, c) => cell.padStart(Math.max(8, HEAD[c].length))).join('  ');

function differenceLines({ summary, onlyReal, onlyAltered }: Difference): string[] {
  const shown = (value: number) => Number(value.toPrecision(6));
  const figures = Object.entries(summary).map(
    ([name, { real, altered }]) => `${name} ${shown(altered)} instead of ${shown(real)}`,
  );
  return [
    figures.length > 0 ? `differs: ${figures.join(', ')}` : 'the summary is as it really was',
    ...onlyReal.map(({ message }) => `avoided: ${printable(message)}`),
    ...onlyAltered.map(({ message }) => `extra:   ${printable(message)}`),
  ];
}

/** Prints rows, and a difference from the real events only when it has changed. */
function tablePrinter(): (step: Step) => string {
  let head = `${row(HEAD)}\n`;
  let printed = 'the summary is as it really was';
  return ({ outcome: { summary, alerts }, origin = 'real', difference }) => {
    const counts = [summary.seq, summary.outages, summary.islands, summary.largestIsland];
    const losses = [percent(summary.connectivityLoss), figure(summary.unservedMw, 1)];
    const note = {
      real: '',
      added: '  added',
      'left out': `  real seq ${difference?.realSeq} left out`,
    };
    const lines = alerts.map(alertLine);
    const differing = difference && differenceLines(difference);
    if (differing && differing.join() !== printed) {
      lines.push(...differing);
      printed = differing.join();
    }
    const first = `${head}${row([...counts.map((count) => figure(count)), ...losses])}${note[origin]}\n`;
    head = '';
    return first + lines.map((line) => `${INDENT}${line}\n`).join('');
  };
}

const jsonLine = ({ outcome: { summary, alerts }, origin, difference }: Step) =>
  `${JSON.stringify({ summary, alerts, origin, difference })}\n`;

export async function run(
  gridPath: string | undefined,
  eventsPath: string | undefined,
  flags: ReplayFlags,
  command: Command,
): Promise<void> {
  const source = await readReplaySource(gridPath, eventsPath, flags);
  // An export brings its monitor's thresholds, which only a flag that was typed overrides.
  const thresholds = { ...source.thresholds };
  for (const name of thresholdNames) {
    if (command.getOptionValueSource(name) !== 'default') thresholds[name] = flags[name];
  }
  const points = (await readPointFile(flags, source.grid)) ?? source.points;
  const newPipeline = () =>
    new Pipeline(source.grid, { partitions: flags.partitions, thresholds, points }, source.seq);

  function* plainly(): Generator<Step> {
    const pipeline = newPipeline();
    for (const event of source.events) yield { event, outcome: pipeline.submit(event.text) };
  }
  const { without = [], withoutId = [], add, addAfter = source.seq ?? 0 } = flags;
  const added = add === undefined ? [] : [...(await readEventFile(add, flags, source.grid))];
  const edits = { withoutSeqs: without, withoutIds: withoutId, added, addAfter };
  const edited = without.length + withoutId.length + added.length > 0;
  const steps: Iterable<Step> = edited
    ? playAlternative(newPipeline, source.events, edits)
    : plainly();

  const [tally, addedTally] = [new Tally(source.name), new Tally(add ?? '')];
  const print = flags.json ? jsonLine : tablePrinter();
  let output = '';
  try {
    for (const step of steps) {
      const accepted = step.outcome.status === 'accepted';
      if (accepted) output += print(step);
      // A warning belongs after the rows that came before it.
      if (step.outcome.reason !== undefined || output.length > FLUSH_CHARS) {
        await write(output);
        output = '';
      }
      (step.origin === 'added' ? addedTally : tally).note(step.event, step.outcome);
    }
  } finally {
    await write(output);
  }
  tally.conclude(flags.strict);
  addedTally.conclude(flags.strict);
  if (!flags.json) warn(tally.toString());
}
