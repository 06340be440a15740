// One solve starts flat, from a grid that has been read. Both sides build the admittances, order,
// factor and give the flows; ours also finds the islands, checks the limits and makes its rows.
// lightsim2grid is quicker on a model that it has solved before, since it keeps the matrices and
// their ordering. `powerFlow` keeps nothing, so the same time of ours stands beside both.
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { powerFlow, security } from '../../../libs/studies/security/queries.js';
import type { Security } from '../../../libs/powerflow/schemas.js';
import { securityOnThreads } from '../../../libs/studies/security/security-threads.js';
import { counted } from '../../../libs/formats/output/text.js';
import { agree, median, speedUp, timeMs, type Benchmarks, type Row } from '../measure.js';
import { askPython } from '../python.js';
import { againstEarlierRelease, againstOpenLoadFlow, onTwoThreads } from './kernel.js';
import { askPypower, peerCase } from './peer-case.js';

const SOLVES = 11;
/** Solves before those that are timed, by which the code has been compiled. */
const WARM_UPS = 40;
const STUDIES = 3;
/** Buses × outages in the sample of one case. */
const SAMPLE_WORK = 8_000_000;
const PYPOWER_CASES = [
  ...['case14', 'case30', 'case118', 'case300', 'case_ACTIVSg200', 'case_ACTIVSg2000'],
  ...['case1354pegase', 'case2383wp', 'case9241pegase'],
];

interface Answer {
  pandapower: { ms: number; vm: number[] };
  /** The study's times are on one thread and on two. */
  lightsim: {
    solveMs: number;
    againMs: number;
    vm: number[];
    ms: number[];
    rows: number[];
    minVm: number[];
    /** For one solve, for the study, and for a solve on a solved model. */
    algorithms: string[];
  };
}

/** Those of the named cases that lie beside the given grid. */
const casesBeside = (path: string, names: string[]) =>
  names.map((name) => join(dirname(path), `${name}.m`)).filter((file) => existsSync(file));

async function againstPeers(path: string, isFirst: boolean): Promise<Row[]> {
  const name = basename(path, '.m');
  const grid = await readCompactGrid(path);
  const solve = () => powerFlow(grid, { flatStart: true });
  const firstMs = timeMs(solve);
  const stride = Math.ceil((grid.lines.count * grid.buses.count) / SAMPLE_WORK);
  const sample = grid.lines.inOrder().filter((line) => line % stride === 0 && grid.conducts(line));
  const outagesOf = (rows: number[]) => ({
    contingencies: rows.map((row) => ({ lines: [grid.lines.id(row)] })),
  });
  const trial = security(grid, outagesOf(sample)).contingencies;
  const rows = sample.filter((_, k) => trial[k].status === 'converged');
  const { pandapower, lightsim } = askPython<Answer>(
    'powerflow/timed_peers.py',
    ['pandapower', 'numba', 'lightsim2grid'],
    { case: peerCase(grid), solves: SOLVES, rows },
  );

  solve().buses.forEach(({ id, vm }, row) => {
    for (const peer of [pandapower, lightsim]) {
      agree(`${name}: voltage at bus ${id}`, vm ?? NaN, peer.vm[row], 1e-6);
    }
  });
  for (let round = 0; round < WARM_UPS; round++) solve();
  const solveMs = median(Array.from({ length: SOLVES }, () => timeMs(solve)));

  const count = lightsim.rows.length;
  const beside = async (threads: number, study: () => Security | Promise<Security>) => {
    const studyMs: number[] = [];
    while (studyMs.length < STUDIES) {
      const startMs = performance.now();
      const { contingencies } = await study();
      studyMs.push(performance.now() - startMs);
      contingencies.forEach(({ lines, minVm }, k) => {
        const what = `${name}: lowest voltage without line ${lines?.[0]}`;
        agree(what, minVm ?? NaN, lightsim.minVm[k], 1e-6);
      });
    }
    const measure = `AC contingency, ${name}, ${counted(threads, 'thread')} (${count} outages)`;
    const peerMs = lightsim.ms[threads - 1] / count;
    return speedUp(
      measure,
      median(studyMs) / count,
      `lightsim2grid ${lightsim.algorithms[1]}`,
      peerMs,
      threads === 1 && name === 'case9241pegase' ? 12 : 1,
    );
  };
  const options = outagesOf(lightsim.rows);
  return [
    speedUp(`AC power flow, ${name}`, solveMs, 'pandapower', pandapower.ms, 2),
    speedUp(
      `AC power flow, ${name}`,
      solveMs,
      `lightsim2grid ${lightsim.algorithms[0]}`,
      lightsim.solveMs,
      1,
    ),
    speedUp(
      `AC power flow again, ${name}`,
      solveMs,
      `lightsim2grid ${lightsim.algorithms[2]}, matrices kept`,
      lightsim.againMs,
    ),
    ...(isFirst
      ? [
          speedUp(
            `A process's first AC power flow, ${name}`,
            firstMs,
            'lightsim2grid',
            lightsim.solveMs,
          ),
        ]
      : []),
    await beside(1, () => security(grid, options)),
    await beside(2, () => securityOnThreads(grid, { ...options, threads: 2 })),
  ];
}

async function againstPypower(path: string): Promise<Row[]> {
  const files = casesBeside(path, PYPOWER_CASES);
  if (files.length === 0) return [];
  const grids = await Promise.all(files.map((file) => readCompactGrid(file)));
  const expected = askPypower(grids);
  const models = { dc: 'DC power flow', reactiveLimits: 'Reactive limits' } as const;
  return (['dc', 'reactiveLimits'] as const).map((model) => {
    let worstMw = 0;
    grids.forEach((grid, k) => {
      const what = `${models[model]}, ${basename(files[k])}`;
      const theirs = expected[k][model];
      const { buses, lines } = powerFlow(grid, { [model]: true });
      buses.forEach(({ id, vm }, row) =>
        agree(`${what}, bus ${id}`, vm ?? NaN, theirs.vm[row], 1e-6),
      );
      lines.forEach(({ fromMw }, row) => {
        worstMw = Math.max(worstMw, Math.abs((fromMw ?? 0) - theirs.fromMw[row]));
      });
      agree(`${what}, largest difference in MW`, worstMw, 0, 1e-3);
    });
    return {
      measure: `${models[model]}, largest difference on ${grids.length} cases`,
      ours: `${worstMw.toExponential(0)} MW`,
      peer: 'PYPOWER',
      ratio: '',
      target: { text: '0.001 MW', met: worstMw <= 1e-3 },
    };
  });
}

export const benchmarks: Benchmarks = {
  async powerflow(path) {
    const rows: Row[] = [];
    for (const file of new Set([...casesBeside(path, ['case1354pegase']), path])) {
      rows.push(...(await againstPeers(file, rows.length === 0)));
    }
    return rows;
  },
  'security-kernel': againstEarlierRelease,
  'security-realistic': againstOpenLoadFlow,
  'security-threads': onTwoThreads,
  pypower: againstPypower,
};
