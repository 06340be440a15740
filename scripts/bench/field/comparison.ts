// Compares our answer on a file with the one that its own tool gave.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { readingOf } from '../../../libs/formats/reading.js';
import type { Grid } from '../../../libs/grid/grid.js';
import { powerFlow } from '../../../libs/powerflow/power-flow.js';
import { security } from '../../../libs/studies/security/security.js';
import { evaluateContingencies } from '../../../libs/studies/islanding/queries.js';

type Values = Record<string, number | null>;
type Quantity = keyof typeof TOLERANCES;

/** By the id of a bus or line. Null where it is dead. */
interface Answer extends Record<Quantity, Values> {
  /** The same network in each of the peer's formats. */
  files: string[];
  snapshot?: string;
  converged: boolean;
}

export interface Comparison {
  file: string;
  substations: boolean;
  /** If the peer found no solution, only the lost load is compared. */
  converged: boolean;
  compared: number;
  differences: { quantity: Quantity; text: string }[];
  /** The reader's remarks that say that flows or voltages will differ. */
  warnings: string[];
}

const TOLERANCES = { vm: 1e-6, loading: 1e-5, fromMw: 1e-3, lostMw: 1e-3 };

/** Beyond this, the screening says what load an outage loses, in place of the AC N-1. */
const SOLVED_LINES = 500;

/** A warning about flows does not excuse lost load. */
export const unwarned = ({ differences, warnings }: Comparison): string[] =>
  differences
    .filter(({ quantity }) => quantity === 'lostMw' || warnings.length === 0)
    .map(({ text }) => text);

export async function compareWithPeer(answerFile: string): Promise<Comparison[]> {
  const answer = JSON.parse(readFileSync(answerFile, 'utf8')) as Answer;
  const comparisons: Comparison[] = [];
  for (const file of answer.files) {
    for (const substations of [false, true]) {
      const options = { snapshot: answer.snapshot, substations };
      const grid = await readCompactGrid(join(dirname(answerFile), file), options);
      const { leftOut, simplified, counts } = readingOf(grid)!;
      const warnings = [...leftOut, ...simplified]
        .filter(({ effect }) => /\bdiffer\b/.test(effect ?? ''))
        .map(({ what }) => what);
      // A switch between buses is an outage of the N-1 only while it is read as a line.
      const outages = Object.entries(answer.lostMw).filter(([id]) => grid.switches.find(id) < 0);
      const theirs = { ...answer, lostMw: Object.fromEntries(outages) };
      const ours = { ...flowOf(grid), lostMw: lostLoad(grid, Object.keys(theirs.lostMw)) };
      const { converged } = answer;
      comparisons.push({ file, substations, converged, warnings, ...differencesOf(ours, theirs) });
      if (!counts?.switches) break;
    }
  }
  return comparisons;
}

function flowOf(grid: Grid): Record<'vm' | 'fromMw' | 'loading', Values> {
  const { buses, lines } = powerFlow(grid);
  const loading: Values = Object.fromEntries(lines.map((line) => [line.id, line.loading]));
  for (const line of lines) {
    // pandapower gives a three-winding transformer the loading of its worst winding.
    const [whole] = /^trafo3w:\d+/.exec(line.id) ?? [];
    if (whole) loading[whole] = Math.max(loading[whole] ?? 0, line.loading ?? 0);
  }
  return {
    vm: Object.fromEntries(buses.map(({ id, vm }) => [id, vm])),
    fromMw: Object.fromEntries(lines.map(({ id, fromMw }) => [id, fromMw])),
    loading,
  };
}

function lostLoad(grid: Grid, ids: string[]): Values {
  const contingencies = ids.map((name) => ({ name, lines: [name] }));
  // Among switches, the AC N-1 removes whole protection zones, which the peers do not.
  const losses =
    grid.lines.count > SOLVED_LINES || grid.hasSwitches
      ? evaluateContingencies(grid, { contingencies }).contingencies.map(({ lossMw }) => lossMw)
      : security(grid, { contingencies }).contingencies.map(({ lostMw }) => lostMw);
  return Object.fromEntries(ids.map((id, at) => [id, losses[at]]));
}

function differencesOf(
  ours: Record<Quantity, Values>,
  answer: Answer,
): Pick<Comparison, 'compared' | 'differences'> {
  let compared = 0;
  const differences: Comparison['differences'] = [];
  for (const [quantity, tolerance] of Object.entries(TOLERANCES) as [Quantity, number][]) {
    for (const [id, theirs] of Object.entries(answer[quantity])) {
      const value = ours[quantity][id];
      compared++;
      // A dead line has no flow in one tool, and a flow of 0 in the other.
      const gap = Math.abs((value ?? 0) - (theirs ?? 0));
      if (value !== undefined && gap <= tolerance) continue;
      differences.push({ quantity, text: `${quantity} of ${id} is ${value}, not ${theirs}` });
    }
  }
  return { compared, differences };
}
