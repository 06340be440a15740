// Our answers on pandapower's and PyPSA's networks against their own.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Benchmarks, Row } from '../measure.js';
import { runPython } from '../python.js';
import { compareWithPeer, unwarned, type Comparison } from './comparison.js';

const SCRIPTS = 'scripts/bench/field';
const PANDAPOWER = ['pandapower==3.5.6', 'xlsxwriter'];
const PYPSA = ['pypsa==1.2.4'];
const RANDOM_PANDAPOWER = 44;
const RANDOM_PYPSA = 12;
const LISTED_DIFFERENCES = 3;

/** The peers' answers take minutes, so they are kept until a script or a version changes. */
function cacheFolder(): string {
  const hash = createHash('sha256').update([...PANDAPOWER, ...PYPSA].join());
  const scripts = readdirSync(SCRIPTS).filter((name) => name.endsWith('.py'));
  for (const name of scripts.sort()) hash.update(readFileSync(join(SCRIPTS, name)));
  return join('.cache/field', hash.digest('hex').slice(0, 12));
}

function answers(script: string, packages: string[], randoms: number): string[] {
  return runPython<string[]>(`field/${script}`, packages, [cacheFolder(), String(randoms)]);
}

async function rowOf(measure: string, peer: string, answerFiles: string[]): Promise<Row> {
  const networks: Comparison[][] = [];
  for (const file of answerFiles) networks.push(await compareWithPeer(file));
  for (const comparison of networks.flat()) {
    const { file, substations, differences, warnings } = comparison;
    if (differences.length === 0) continue;
    const faults = unwarned(comparison);
    const verdict = faults.length
      ? `NOT WARNED OF: ${faults.slice(0, LISTED_DIFFERENCES).join('; ')}`
      : `warned of: ${warnings.join('; ')}`;
    const name = file + (substations ? ' with --substations' : '');
    console.error(`${name}: ${differences.length} values differ, ${verdict}`);
  }
  const count = (test: (one: Comparison) => boolean) =>
    networks.filter((comparisons) => comparisons.some(test)).length;
  const differing = count(({ differences }) => differences.length > 0);
  const silent = count((one) => unwarned(one).length > 0);
  const values = networks.reduce((sum, [{ compared }]) => sum + compared, 0);
  return {
    measure: `${measure}: ${networks.length} networks, ${values} values`,
    ours: `${networks.length - differing} agree, ${differing - silent} differ as warned`,
    peer: `${peer}, which solves ${count(({ converged }) => converged)}`,
    ratio: `${silent} differ unwarned`,
    target: { text: 'none unwarned', met: networks.length > 0 && silent === 0 },
  };
}

async function benchField(): Promise<Row[]> {
  const pandapower = answers('pandapower_answers.py', PANDAPOWER, RANDOM_PANDAPOWER);
  const rows = [
    await rowOf('bundled', 'pandapower', pandapower.slice(RANDOM_PANDAPOWER)),
    await rowOf('random', 'pandapower', pandapower.slice(0, RANDOM_PANDAPOWER)),
    await rowOf('random', 'PyPSA', answers('pypsa_answers.py', PYPSA, RANDOM_PYPSA)),
  ];
  if (rows.every(({ target }) => target?.met)) return rows;
  throw new Error('some answers differ without a warning; they are listed above');
}

export const benchmarks: Benchmarks = { field: benchField };
