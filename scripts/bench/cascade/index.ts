// Cascades against a plain loop around PYPOWER, stage by stage.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { Random } from '../../../libs/graph/random/random.js';
import type { Grid } from '../../../libs/grid/grid.js';
import { cascade } from '../../../libs/studies/cascade/cascade.js';
import type { CascadeStage } from '../../../libs/studies/cascade/schemas.js';
import { security } from '../../../libs/studies/security/security.js';
import type { Benchmarks, Row } from '../measure.js';
import { peerCase } from '../powerflow/peer-case.js';
import { askPython } from '../python.js';

/** Each limit lies above the highest loading of its case, so that only a loss trips anything. */
const CASES = [
  { name: 'case30', loadingLimit: 1.1 },
  { name: 'case_RTS_GMLC', loadingLimit: 1 },
  { name: 'case_ACTIVSg200', loadingLimit: 0.75 },
  { name: 'case1354pegase', loadingLimit: 1.1 },
];
const PAIRS = 1500;
const SAMPLE = 10;
const TOLERANCE_MW = 0.01;

interface PeerStage {
  /** Line slots. */
  tripped: number[];
  islands: number;
  unsolved: number;
  unservedMw: number;
}

/** Seeded pairs of lines, of which only those count whose loss overloads another. */
function overloadingPairs(grid: Grid, options: object): string[][] {
  const random = new Random(1);
  const ids = grid.lines.inOrder().map((line) => grid.lines.id(line));
  const drawn = Array.from({ length: PAIRS }, () => [random.pick(ids), random.pick(ids)].sort());
  const pairs = new Map(
    drawn.filter(([a, b]) => a !== b).map((lines) => [lines.join(), { lines }]),
  );
  return security(grid, { ...options, contingencies: [...pairs.values()] })
    .contingencies.filter(({ violations }) => violations.some(({ kind }) => kind === 'overload'))
    .slice(0, SAMPLE)
    .map(({ lines }) => lines!);
}

function differenceOf(grid: Grid, ours: CascadeStage[], theirs: PeerStage[]): string | undefined {
  for (let k = 0; k < Math.max(ours.length, theirs.length); k++) {
    const [a, b] = [ours.at(k), theirs.at(k)];
    const [said, heard] = [
      a && [a.tripped.toSorted(), a.islands, a.unsolved.length],
      b && [b.tripped.map((line) => grid.lines.id(line)).sort(), b.islands, b.unsolved],
    ].map((stage) => JSON.stringify(stage));
    if (said !== heard || Math.abs(a!.unservedMw - b!.unservedMw) > TOLERANCE_MW)
      return `stage ${k}: ${said}, ${a?.unservedMw} MW against ${heard}, ${b?.unservedMw} MW`;
  }
  return undefined;
}

function compare(name: string, grid: Grid, loadingLimit: number, distributedSlack: boolean): Row {
  const options = { loadingLimit, distributedSlack };
  const losses = overloadingPairs(grid, options);
  const courses = losses.map((lines) => cascade(grid, { ...options, lines }).stages);
  const theirs = askPython<PeerStage[][]>('cascade/reference.py', ['PYPOWER', 'scipy'], {
    case: peerCase(grid),
    losses: losses.map((lines) => lines.map((id) => grid.lines.find(id))),
    limit: loadingLimit,
    shared: distributedSlack,
  });
  const same = courses.filter((stages, k) => {
    const difference = differenceOf(grid, stages, theirs[k]);
    if (difference) console.error(`${name} without ${losses[k].join(' and ')}, ${difference}`);
    return difference === undefined;
  }).length;
  const ends = courses.map((stages) => stages.at(-1)!);
  const sample = [
    `${courses.flat().length} stages`,
    `${ends.filter(({ shedMw }) => shedMw > 0).length} shed load`,
    `${ends.filter(({ unsolvedMw }) => unsolvedMw > 0).length} without a solution`,
  ];
  return {
    measure: `Cascades alike at every stage, ${name}, ${distributedSlack ? 'shared' : 'single'} slack`,
    ours: `${same} of ${losses.length} (${sample.join(', ')})`,
    peer: 'a loop around PYPOWER',
    ratio: '',
    target: { text: 'all', met: same === SAMPLE },
  };
}

export const benchmarks: Benchmarks = {
  async cascade(path) {
    const rows: Row[] = [];
    for (const { name, loadingLimit } of CASES) {
      const file = join(dirname(path), `${name}.m`);
      if (!existsSync(file)) continue;
      const grid = await readCompactGrid(file);
      // The peer is given no DC links.
      delete grid.attributes.dcLinks;
      for (const shared of [false, true]) rows.push(compare(name, grid, loadingLimit, shared));
    }
    return rows;
  },
};
