// npm run bench -- [--grid FILE] [NAME…]. docs/benchmarks.md gives the methods.
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { messageOf } from '../../libs/model/errors.js';
import { table } from '../../services/cli/terminal.js';
import { benchAnalyze } from './analyze.js';
import { benchmarks as graph } from './graph/index.js';
import { benchLatency } from './latency.js';
import type { Benchmarks } from './measure.js';
import { benchmarks as screening } from './screening/index.js';
import { benchmarks as powerflow } from './powerflow/index.js';
import { benchmarks as scenarios } from './scenarios/index.js';
import { benchmarks as synthesis } from './synthesis/index.js';
import { benchmarks as conversion } from './conversion/index.js';
import { benchmarks as cluster } from './cluster/index.js';

import { benchScale } from './scale.js';
import { benchSoak } from './soak/index.js';
import { benchSubscribers } from './subscribers.js';

const benchmarks: Benchmarks = {
  ...graph,
  analyze: benchAnalyze,
  latency: benchLatency,
  scale: benchScale,
  soak: benchSoak,
  subscribers: benchSubscribers,
  ...cluster,
  ...screening,
  ...powerflow,
  ...scenarios,
  ...synthesis,
  ...conversion,
};

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { grid: { type: 'string' } },
    allowPositionals: true,
  });
  const data = process.env.GRIDWARDEN_TEST_DATA ?? '../shared';
  const grid = values.grid ?? join(data, 'grids/matpower/case9241pegase.m');
  const known = Object.keys(benchmarks);
  const unknown = positionals.find((name) => !known.includes(name));
  if (unknown) throw new Error(`no benchmark "${unknown}"; choose among ${known.join(', ')}`);

  const rows = [['measure', 'gridwarden', 'beside', 'ratio', 'target']];
  for (const name of positionals.length > 0 ? positionals : known) {
    console.error(`${name}…`);
    for (const { measure, ours, peer, ratio, target } of await benchmarks[name](grid)) {
      rows.push([
        measure,
        ours,
        peer,
        ratio,
        target ? `${target.text}: ${target.met ? 'met' : 'MISSED'}` : '',
      ]);
    }
  }
  console.log(
    `\n${cpus()[0].model}, ${availableParallelism()} cores, Node.js ${process.version}\n`,
  );
  console.log(table(rows, rows[0].length));
}

await main().catch((error: unknown) => {
  console.error(`bench: ${messageOf(error)}`);
  process.exitCode = 1;
});
