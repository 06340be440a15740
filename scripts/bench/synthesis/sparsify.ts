// `gridwarden sparsify --epsilon 0.25` in a process of its own, from one edge list to another, on a
// generated graph of 14,340 vertices and 9,041,364 edges: six weakly tied communities, with weights
// spread over two orders of magnitude within each kind of edge. The time includes reading and
// writing, and the memory is the process's peak resident size. SciPy's LOBPCG measures the extreme
// eigenvalues again from the two files, and must agree to 0.005.
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { denseGraph } from '../../../libs/research/sparsifier/dense-graph.js';
import type { SparsifyReport } from '../../../libs/research/sparsifier/sparsify.js';
import { agree, duration, type Row } from '../measure.js';
import { runPython } from '../python.js';

const SIZE = { vertices: 14_340, edges: 9_041_364 };
const EPSILON = 0.25;
const MAIN = fileURLToPath(new URL('../../../services/cli/main.js', import.meta.url));
const PRINT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';

export function benchSparsify(): Row[] {
  const folder = mkdtempSync(join(tmpdir(), 'gridwarden-bench-'));
  try {
    return measure(join(folder, 'dense.txt'), join(folder, 'sparse.txt'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function measure(dense: string, sparse: string): Row[] {
  writeDenseGraph(dense);
  const command = [MAIN, 'sparsify', dense, '--epsilon', `${EPSILON}`, '--out', sparse, '--json'];
  const startMs = performance.now();
  const run = spawnSync(process.execPath, ['--import', PRINT_PEAK, ...command], {
    encoding: 'utf8',
  });
  const ms = performance.now() - startMs;
  if (run.status !== 0) throw new Error(`sparsify ended with ${run.status}: ${run.stderr}`);
  const [json, peakKib] = run.stdout.split('\n');
  const report = JSON.parse(json) as SparsifyReport;
  const gigabytes = (1024 * Number(peakKib)) / 1e9;

  const peer = runPython<{ keptEdges: number; min: number; max: number }>(
    'synthesis/spectrum.py',
    ['numpy', 'scipy'],
    [dense, sparse],
  );
  agree('edges kept', report.keptEdges, peer.keptEdges);
  agree('least eigenvalue', report.minEigenvalue, peer.min, 0.005);
  agree('greatest eigenvalue', report.maxEigenvalue, peer.max, 0.005);
  const peerError = Math.max(peer.max, 1 / peer.min) - 1;
  const row = (measure: string, ours: string, text: string, met: boolean, beside = ''): Row => ({
    measure,
    ours,
    peer: beside,
    ratio: '',
    target: { text, met },
  });
  return [
    row(
      'sparsify 14,340 vertices, 9 million edges',
      `${(100 * report.keptShare).toFixed(1)}% kept, ${duration(ms)}`,
      'under 25% kept',
      report.keptShare < 0.25,
    ),
    row(
      'its spectral error',
      `${report.error.toFixed(3)}, at most ${report.errorBound.toFixed(3)}`,
      `within ${EPSILON}`,
      Math.max(report.errorBound, peerError) <= EPSILON,
      `${peerError.toFixed(3)} SciPy`,
    ),
    row('its peak memory', `${gigabytes.toFixed(2)} GB`, 'under 4 GB', gigabytes < 4),
  ];
}

function writeDenseGraph(path: string): void {
  const { count, offsets, targets, weights } = denseGraph(SIZE);
  writeFileSync(path, '');
  for (let v = 0; v < count; v++) {
    let rows = '';
    for (let e = offsets[v]; e < offsets[v + 1]; e++) rows += `${v} ${targets[e]} ${weights[e]}\n`;
    appendFileSync(path, rows);
  }
}
