// npm run bench -- [--grid FILE] [NAME…]. docs/benchmarks.md gives the methods.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { messageOf } from '../../libs/grid/errors.js';
import { percent, table } from '../../libs/formats/output/text.js';
import { benchmarks } from './catalogue.js';
import type { Row } from './measure.js';

const HEAD = ['measure', 'gridwarden', 'beside', 'ratio', 'target'];

/** Ticks spent working, and ticks that the host kept from this virtual machine. Linux alone tells. */
function ticks(): { busy: number; stolen: number } {
  if (process.platform !== 'linux') return { busy: 0, stolen: 0 };
  const fields = readFileSync('/proc/stat', 'utf8').split(/\s+/, 9).slice(1).map(Number);
  return { busy: fields[0] + fields[1] + fields[2], stolen: fields[7] };
}

async function run(name: string, grid: string): Promise<void> {
  const before = ticks();
  const child = fork(new URL('one.js', import.meta.url), [name, grid]);
  let rows: Row[] | undefined;
  child.on('message', (message: Row[]) => (rows = message));
  await once(child, 'close');
  if (rows === undefined) {
    process.exitCode = 1;
    console.log(`\n${name}: FAILED`);
    return;
  }
  const after = ticks();
  const stolen = after.stolen - before.stolen;
  const share = stolen / (stolen + after.busy - before.busy);
  console.log(
    `\n${name}${stolen > 0 ? ` (the host withheld ${percent(share)} of the processor)` : ''}`,
  );
  const cells = rows.map(({ measure, ours, peer, ratio, target }) => {
    const verdict = target ? `${target.text}: ${target.met ? 'met' : 'MISSED'}` : '';
    return [measure, ours, peer, ratio, verdict];
  });
  process.stdout.write(table([HEAD, ...cells], HEAD.length));
}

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
  if (!existsSync(grid)) {
    throw new Error(
      `${grid} does not exist; give --grid, such as MATPOWER's data/case9241pegase.m`,
    );
  }

  console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node.js ${process.version}`);
  for (const name of positionals.length > 0 ? positionals : known) await run(name, grid);
}

await main().catch((error: unknown) => {
  console.error(`bench: ${messageOf(error)}`);
  process.exitCode = 1;
});
