// A ring with chords, of 900,000 and of 9,000,000 lines, is written as an edge list and as a
// five-column CSV table. Each is read once in a new process, and its counts are checked. Memory is
// the peak resident size less the size at the start. Linear growth is 10×; the target is at most
// 15×.
import { execFileSync } from 'node:child_process';
import { closeSync, openSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { agree, duration, times, type Benchmarks, type Row } from '../measure.js';
import { withFolder } from '../server.js';

type Reading = Record<'ms' | 'bytes' | 'buses' | 'lines', number>;

const LINES = 9_000_000;
const CHUNK_LINES = 100_000;
/** Ten times the input, and half as much again for caches that it outgrows. */
const MOST_GROWTH = 15;

const FORMS = [
  {
    title: 'an edge list',
    file: 'grid.txt',
    header: '',
    row: (_: number, from: number, to: number) => `${from} ${to}\n`,
  },
  {
    title: 'a CSV table',
    file: 'lines.csv',
    header: 'Line ID,From Bus,To Bus,X,Rating\n',
    row: (id: number, from: number, to: number) =>
      `${id},${from},${to},0.${100 + (id % 900)},${id % 500}\n`,
  },
];

/** A ring in which each bus also has a chord, so there are half as many buses as lines. */
function read(folder: string, form: (typeof FORMS)[number], lines: number): Reading {
  const path = join(folder, form.file);
  const buses = lines / 2;
  const file = openSync(path, 'w');
  writeSync(file, form.header);
  for (let first = 0; first < lines; first += CHUNK_LINES) {
    let text = '';
    for (let line = first; line < first + CHUNK_LINES; line++) {
      const from = line >> 1;
      text += form.row(line + 1, from + 1, ((from + (line & 1 ? 37 : 1)) % buses) + 1);
    }
    writeSync(file, text);
  }
  closeSync(file);
  const script = fileURLToPath(new URL('read-once.js', import.meta.url));
  const reading = JSON.parse(
    execFileSync(process.execPath, [script, path], { encoding: 'utf8' }),
  ) as Reading;
  rmSync(path);
  agree('lines', reading.lines, lines);
  agree('buses', reading.buses, buses);
  return reading;
}

function growth(folder: string, form: (typeof FORMS)[number]): Row[] {
  const [small, large] = [LINES / 10, LINES].map((lines) => read(folder, form, lines));
  const row = (what: string, field: 'ms' | 'bytes', show: (value: number) => string): Row => ({
    measure: `Reading 9,000,000 lines from ${form.title}: ${what}`,
    ours: show(large[field]),
    peer: `${show(small[field])} at 900,000`,
    ratio: `${times(large[field] / small[field])} as much`,
    target: { text: `${MOST_GROWTH}× as much`, met: large[field] <= MOST_GROWTH * small[field] },
  });
  return [
    row('time', 'ms', duration),
    row('peak memory', 'bytes', (bytes) => `${(bytes / 1e9).toFixed(2)} GB`),
  ];
}

export const benchmarks: Benchmarks = {
  reading: () =>
    withFolder((folder) => Promise.resolve(FORMS.flatMap((form) => growth(folder, form)))),
};
