import { writeGrid } from '../../../libs/formats/write-grid.js';
import { InputError } from '../../../libs/grid/errors.js';
import { lossLevels } from '../../../libs/research/attack/strategies.js';
import {
  distributionText,
  readDistribution,
} from '../../../libs/generators/twin/distribution-file.js';
import type { Fidelity, Profile } from '../../../libs/research/twin-report/fidelity.js';
import {
  extractDistribution,
  twinOfDistribution,
  twinOfGrid,
  type TwinOptions,
} from '../../../libs/research/twin-report/twin.js';
import { checkGridOutput, checkOutput } from '../../../libs/formats/output/checks.js';
import { writePieces, writeReport } from '../output/files.js';
import { readStudyInput, type StudyFlags } from '../input/study-input.js';
import { counted, figure, percent, printable, table } from '../../../libs/formats/output/text.js';
import { warn, write } from '../output/terminal.js';

interface Flags extends StudyFlags, TwinOptions {
  out?: string;
  distribution?: string;
  saveDistribution?: string;
}

/** The most rows of label shares, and of link shares. */
const LISTED = 12;
/** A relative miss beyond these is pointed out. */
const NOTABLE = { islands: 0, pathLength: 0.1, transitivity: 0.15 };

export async function run(path: string | undefined, flags: Flags): Promise<void> {
  const { out, saveDistribution } = flags;
  await check(path, flags);
  const options = { ...flags, warn };
  const original = path === undefined ? undefined : (await readStudyInput(path, flags)).grid;
  if (out === undefined) {
    const distribution = extractDistribution(original!, options);
    await writePieces(saveDistribution!, [distributionText(distribution)]);
    const classes = counted(distribution.classes.length, 'class', 'classes');
    const saved = `Saved ${classes} of buses, and their links, to ${printable(saveDistribution!)}.`;
    return write(`${flags.json ? JSON.stringify(distribution) : saved}\n`);
  }
  const { grid, distribution, fidelity } = await (original
    ? twinOfGrid(original, options)
    : twinOfDistribution(await readDistribution(flags.distribution!, options), options));
  await writeGrid(grid, out, { warn });
  if (saveDistribution !== undefined)
    await writePieces(saveDistribution, [distributionText(distribution)]);
  await writeReport(flags.json ? `${JSON.stringify(fidelity)}\n` : report(fidelity), out);
  if (flags.shape && fidelity.scale === 1) warnOfMisses(fidelity);
}

async function check(path: string | undefined, flags: Flags): Promise<void> {
  const { out, distribution, saveDistribution, events } = flags;
  if ((path === undefined) === (distribution === undefined)) {
    throw new InputError('give either a grid or --distribution FILE');
  }
  if (out === undefined && saveDistribution === undefined) {
    throw new InputError('give --out FILE for the twin, or --save-distribution FILE, or both');
  }
  if (saveDistribution === '-') throw new InputError('--save-distribution needs a file name');
  if (flags.parts === 1 && (flags.scheme ?? flags.threads) !== undefined) {
    throw new InputError('--scheme and --threads need --parts 2 or more');
  }
  if (out !== undefined) {
    await checkGridOutput(out, [path, distribution, events, saveDistribution]);
  }
  if (saveDistribution !== undefined) await checkOutput(saveDistribution, [path, events]);
}

function report({ label, distance, stitches, original, twin }: Fidelity): string {
  const row = (
    name: string,
    valueOf: (profile: Profile) => number | null | undefined,
    show: (value: number) => string = figure,
  ) => [name, ...[original, twin].map(valueOf).map((v) => (typeof v === 'number' ? show(v) : '–'))];
  const largest = (shares: { share: number }[]) =>
    [...shares.keys()].sort((a, b) => shares[b].share - shares[a].share).slice(0, LISTED);
  const rows = [
    ['', 'original', 'twin'],
    row('buses', (p) => p.buses),
    row('buses with a link', (p) => p.linkedBuses),
    row('links', (p) => p.links),
    row('islands', (p) => p.islands),
    row('largest island', (p) => p.largestIsland),
    row('bridges', (p) => p.bridges),
    row(
      'mean path length',
      (p) => p.pathLength,
      (value) => figure(value, 2),
    ),
    row(
      'transitivity',
      (p) => p.transitivity,
      (value) => figure(value, 4),
    ),
    ...largest(twin.labelShares).map((i) =>
      row(`buses, ${label} ${twin.labelShares[i].value}`, (p) => p.labelShares[i].share, percent),
    ),
    ...largest(twin.linkShares).map((i) =>
      row(
        `links, ${twin.linkShares[i].values.join(' to ')}`,
        (p) => p.linkShares[i].share,
        percent,
      ),
    ),
  ];
  const attacks = (twin.attacks ?? []).map(({ strategy }, i) => [
    strategy,
    ...lossLevels.map((level) =>
      row('', (p) => p.attacks?.[i].removedFor[level], percent)
        .slice(1)
        .join(' | '),
    ),
  ]);
  const head = ['attack', ...lossLevels.map((level) => `${100 * Number(level)}% lost`)];
  return [
    table(rows),
    `Distance between the distributions: ${distance === 0 ? '0 (exact)' : distance}\n` +
      (stitches > 0 ? `The parts were stitched with ${counted(stitches, 'swap')}.\n` : ''),
    ...(attacks.length > 0 ? [`Buses removed, original | twin\n${table([head, ...attacks])}`] : []),
  ].join('\n');
}

function warnOfMisses({ original, twin }: Fidelity): void {
  const names = {
    islands: 'island count',
    pathLength: 'path length',
    transitivity: 'transitivity',
  };
  for (const key of ['islands', 'pathLength', 'transitivity'] as const) {
    const [wanted, got] = [original[key], twin[key]!];
    if (wanted === undefined || Math.abs(got - wanted) <= NOTABLE[key] * wanted) continue;
    const [ours, theirs] = [got, wanted].map((value) => Number(value.toFixed(4)));
    warn(`the twin's ${names[key]} is ${ours}, and the original's ${theirs}; try another --seed`);
  }
}
