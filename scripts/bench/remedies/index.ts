// Remedies against brute force, and their cost beside a whole N-1 round.
import { basename, dirname, join } from 'node:path';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { Random } from '../../../libs/graph/random/random.js';
import type { Grid } from '../../../libs/grid/grid.js';
import type { Security } from '../../../libs/powerflow/schemas.js';
import { cures, type Outcome } from '../../../libs/studies/remedies/goal.js';
import { remedies } from '../../../libs/studies/remedies/remedies.js';
import { security } from '../../../libs/studies/security/security.js';
import type { SecuritySettings } from '../../../libs/studies/security/settings.js';
import { duration, mean, speedUp, type Benchmarks, type Row } from '../measure.js';
import { everySwitching } from './brute-force.js';

/** The most overloading contingencies of each grid to compare. */
const SAMPLE = Number(process.env.GRIDWARDEN_REMEDY_SAMPLE ?? 40);
const TIMED = 10;
/** Two actions are as good if they differ by less than a tenth of a point of loading. */
const TIE = 0.001;

/** No outage overloads case_ACTIVSg200 at its own ratings. */
const CASES: [name: string, settings: SecuritySettings][] = [
  ['case_ACTIVSg200', { loadingLimit: 0.6 }],
  ['case_ACTIVSg2000', {}],
  ['case1354pegase', {}],
];

const read = (path: string) => readCompactGrid(path, { warn() {} });

function overloading({ contingencies }: Security): string[] {
  const random = new Random(20);
  return contingencies
    .filter(
      ({ status, violations }) => status === 'converged' && violations.some(({ line }) => line),
    )
    .map(({ line }) => ({ line: line!, draw: random.next() }))
    .sort((a, b) => a.draw - b.draw)
    .map(({ line }) => line);
}

function isAsGood(ours: Outcome | undefined, best: Outcome | undefined): boolean {
  if (!ours || !best) return ours === best;
  if (ours.harms.length > 0 !== best.harms.length > 0 || cures(ours) !== cures(best)) return false;
  const gap = cures(best)
    ? ours.figures.maxLoading - best.figures.maxLoading
    : ours.remaining - best.remaining;
  return gap < TIE;
}

function againstBruteForce(name: string, grid: Grid, settings: SecuritySettings): Row {
  const all = overloading(security(grid, settings));
  const pairs = all.slice(0, SAMPLE).map((line) => {
    const found = remedies(grid, { ...settings, lines: [line], search: ['switching'] });
    const single = found.remedies.find(({ events }) => events.length === 1)?.events[0];
    const every = everySwitching(grid, line, found.before.targets, settings);
    const ours = every.find(
      ({ actions }) => single && 'line' in single && actions[0].changes[0].id === single.line,
    );
    if (single && !ours)
      throw new Error(`${name}, line ${line}: brute force finds that our action does not help`);
    if (!isAsGood(ours, every.at(0)))
      console.error(`${name}, line ${line}: we miss line ${every[0].actions[0].changes[0].id}`);
    return { ours, best: every.at(0) };
  });
  const share = pairs.filter(({ ours, best }) => isAsGood(ours, best)).length / pairs.length;
  const helped = pairs.filter(({ best }) => best);
  const limit = settings.loadingLimit ? ` at ${100 * settings.loadingLimit}% of its ratings` : '';
  return {
    measure: `best single switching, ${name}${limit}: ${pairs.length} of ${all.length} overloading outages`,
    ours: `the same line in ${helped.filter(({ ours, best }) => ours === best).length}`,
    peer: `brute force finds one in ${helped.length}`,
    ratio: `${(100 * share).toFixed(1)}% as good`,
    target: { text: '95%', met: share >= 0.95 },
  };
}

function cpuMs<T>(work: () => T): [number, T] {
  const start = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(start);
  return [(user + system) / 1000, result];
}

function againstRound(name: string, grid: Grid, model: string, settings: SecuritySettings): Row {
  const [roundMs, round] = cpuMs(() => security(grid, settings));
  const [first, ...lines] = overloading(round).slice(0, TIMED + 1);
  const search = (line: string) => cpuMs(() => remedies(grid, { ...settings, lines: [line] }))[0];
  search(first);
  const times = lines.map(search);
  const measure = `remedies of one outage, ${name}, ${model}: mean CPU of ${times.length}, at most ${duration(Math.max(...times))}`;
  return speedUp(measure, mean(times), 'N-1 round', roundMs, 10);
}

export const benchmarks: Benchmarks = {
  async remedies(path) {
    const rows: Row[] = [];
    for (const [name, settings] of CASES)
      rows.push(againstBruteForce(name, await read(join(dirname(path), `${name}.m`)), settings));
    return rows;
  },
  async 'remedies-time'(path) {
    const [name, grid] = [basename(path, '.m'), await read(path)];
    return [
      againstRound(name, grid, 'defaults', {}),
      againstRound(name, grid, 'live model', { distributedSlack: true, reactiveLimits: true }),
    ];
  },
};
