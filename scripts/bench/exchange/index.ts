import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { agree, speedUp, times, type Benchmarks, type Row } from '../measure.js';
import { runPython } from '../python.js';

type Reading = Record<'ms' | 'peakBytes' | 'lines' | 'loadMw', number>;

const MOST_BYTES = 1e9;
const gigabytes = (bytes: number) => `${(bytes / 1e9).toFixed(2)} GB`;

function readRealGrid(): Row[] {
  const data = process.env.GRIDWARDEN_TEST_DATA ?? '../shared';
  const path = resolve(data, 'grids/cgmes/realgrid-2415.zip');
  const script = fileURLToPath(new URL('read-once.js', import.meta.url));
  const output = execFileSync(process.execPath, [script, path], { encoding: 'utf8' });
  const ours = JSON.parse(output) as Reading;
  const peer = runPython<Reading>('exchange/pypowsybl_read.py', ['pypowsybl'], [path]);
  agree('lines and transformers', ours.lines, peer.lines);
  agree('load', ours.loadMw, peer.loadMw, 1e-9);
  const measure = 'Reading RealGrid, 86 MB of CGMES';
  return [
    speedUp(`${measure}: time`, ours.ms, 'pypowsybl', peer.ms, 2),
    {
      measure: `${measure}: peak memory`,
      ours: gigabytes(ours.peakBytes),
      peer: `${gigabytes(peer.peakBytes)} pypowsybl`,
      ratio: `${times(ours.peakBytes / peer.peakBytes)} as much`,
      target: { text: `under ${gigabytes(MOST_BYTES)}`, met: ours.peakBytes < MOST_BYTES },
    },
  ];
}

export const benchmarks: Benchmarks = { cgmes: readRealGrid };
