// `gridwarden attack --strategy cascading --json`, to the last bus, on the Lebanese stand-in (G)
// and on four copies (G4) as edge lists: the whole process with start-up and file reading, median
// of 3, and its peak resident memory. Beside it: graphology reading the same file into a simple
// undirected graph, and nothing else (start-up not timed, median of 3); and a Python loop that runs
// igraph's betweenness on each component until none is left and merges the lists (one run, start-up
// not timed). The shares removed for 60% and 80% loss must equal igraph's.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { AttackResult } from '../../../libs/research/attack/schemas.js';
import { agree, duration, median, speedUp, times, type Row } from '../measure.js';
import { runPython } from '../python.js';
import { withFolder } from '../server.js';

const MAIN = fileURLToPath(new URL('../../../services/cli/main.js', import.meta.url));
const PEER = fileURLToPath(new URL('peer-load.js', import.meta.url));
const PRINT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';
const RUNS = 3;
const TARGET_BYTES = 1e9;

function node<Output>(...args: string[]) {
  const startMs = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', PRINT_PEAK, ...args],
    {
      encoding: 'utf8',
    },
  );
  const ms = performance.now() - startMs;
  if (status !== 0) throw new Error(`${args.join(' ')}: ${stderr}`);
  const bytes = 1024 * Number(/peak (\d+)/.exec(stderr)![1]);
  return { ms, bytes, output: JSON.parse(stdout) as Output };
}

function cascade(folder: string, copies: number) {
  const path = join(folder, `G${copies}.txt`);
  node(MAIN, 'generate', 'lebanon', '--copies', String(copies), '--out', path, '--json');
  const runs = Array.from({ length: RUNS }, () =>
    node<AttackResult>(MAIN, 'attack', path, '--strategy', 'cascading', '--json'),
  );
  return {
    path,
    result: runs[0].output,
    ms: median(runs.map((run) => run.ms)),
    bytes: Math.max(...runs.map((run) => run.bytes)),
  };
}

/** The whole `attack` process on the Lebanese stand-in, G, and on four copies of it, G4. */
export function benchAttack(): Promise<Row[]> {
  return withFolder((folder) => {
    const [one, four] = [cascade(folder, 1), cascade(folder, 4)];
    const loads = Array.from(
      { length: RUNS },
      () => node<{ ms: number; buses: number }>(PEER, one.path).output,
    );
    const igraph = runPython<{ ms: number; removedFor: Record<string, number> }>(
      'scenarios/peer_attack.py',
      ['igraph'],
      [one.path],
    );
    agree('buses', one.result.removed, loads[0].buses);
    for (const level of ['0.6', '0.8'] as const) {
      const share = one.result.removedFor[level]!;
      agree(`share removed for ${level}`, share, igraph.removedFor[level]);
      agree(`share of G4 removed for ${level}`, four.result.removedFor[level]!, share, 1e-3);
    }
    const measure = 'cascading attack on G, whole process';
    return Promise.resolve([
      speedUp(measure, one.ms, 'graphology, loading only', median(loads.map(({ ms }) => ms)), 2),
      speedUp(measure, one.ms, 'igraph, by component', igraph.ms),
      {
        measure: 'cascading attack on G, peak memory',
        ours: `${(one.bytes / 1e9).toFixed(2)} GB`,
        peer: '',
        ratio: '',
        target: { text: '1 GB', met: one.bytes <= TARGET_BYTES },
      },
      {
        measure: 'cascading attack on G4, whole process',
        ours: duration(four.ms),
        peer: `${duration(one.ms)} on G`,
        ratio: `${times(four.ms / one.ms)} as much`,
        target: { text: '5× as much', met: four.ms <= 5 * one.ms },
      },
    ]);
  });
}
