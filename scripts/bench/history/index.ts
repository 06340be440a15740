// What a long log costs: the time of a restart, and the disk under retention.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from '../../../libs/client/client.js';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { storm } from '../../../libs/generators/storm.js';
import { limits } from '../../../libs/grid/limits.js';
import { agree, duration, median, times, type Benchmarks, type Row } from '../measure.js';
import { metric, serveArgs, withFolder, withServer } from '../server.js';
import { folderBytes } from '../soak/footprint.js';

const SHORT_EVENTS = Number(process.env.GRIDWARDEN_RESTART_EVENTS ?? 20_000);
const SOAK_EVENTS = Number(process.env.GRIDWARDEN_SOAK_EVENTS ?? 1_000_000);
const RESTARTS = 3;
const MOST_RATIO = 1.3;
const RETAIN_SECONDS = 10;
/** Steady, so that the period always holds as many events. */
const SOAK_RATE = 1000;
const BATCH_EVENTS = 500;
const MOST_GROWTH = 1.1;

type Storm = ReturnType<typeof storm>;

async function send(url: string, events: Storm, count: number): Promise<void> {
  const client = new Client(url);
  for (let left = count; left > 0; left -= BATCH_EVENTS) {
    const length = Math.min(left, BATCH_EVENTS);
    await client.send(Array.from({ length }, () => events.next().value));
  }
}

/** A restart reads what follows the newest snapshot, so both logs are given as much of that. */
async function growTo(url: string, events: Storm, seq: number): Promise<number> {
  await send(url, events, seq - (await new Client(url).summary()).seq);
  const tail = async () => seq - (await metric(url, 'gridwarden_snapshot_seq'));
  for (; (await tail()) > limits.snapshotEvents / 2; await sleep(2000)) {
    // After a large snapshot, the next is due later.
    const more = Math.max(BATCH_EVENTS, limits.snapshotEvents - (await tail()));
    await send(url, events, more);
    seq += more;
  }
  const more = limits.snapshotEvents / 2 - (await tail());
  await send(url, events, more);
  return seq + more;
}

async function restartMs(args: string[], line: string, seq: number): Promise<number> {
  const runs: number[] = [];
  while (runs.length < RESTARTS) {
    const startMs = performance.now();
    await withServer(args, async (url) => {
      const { before } = await new Client(url).whatIf([{ type: 'line.outage', line }], {
        include: [],
      });
      runs.push(performance.now() - startMs);
      agree('the seq after a restart', before.seq, seq);
    });
  }
  return median(runs);
}

async function benchRestart(path: string): Promise<Row[]> {
  const grid = await readCompactGrid(path);
  const events = storm(grid);
  const line = grid.lines.id(grid.lines.inOrder()[0]);
  return withFolder(async (folder) => {
    const args = [...serveArgs(path, join(folder, 'data')), '--log-level', 'error'];
    const measure = async (wanted: number) => {
      const seq = await withServer(args, (url) => growTo(url, events, wanted));
      return { seq, ms: await restartMs(args, line, seq) };
    };
    const short = await measure(SHORT_EVENTS);
    const long = await measure(10 * short.seq);
    const ratio = long.ms / short.ms;
    return [
      {
        measure: 'A restart and the first what-if, with ten times the log',
        ours: `${duration(long.ms)} after ${long.seq} events`,
        peer: `${duration(short.ms)} after ${short.seq}`,
        ratio: `${times(ratio)} as long`,
        target: { text: `at most ${times(MOST_RATIO)}`, met: ratio <= MOST_RATIO },
      },
    ];
  });
}

async function benchRetention(path: string): Promise<Row[]> {
  const events = storm(await readCompactGrid(path));
  const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(1)} MB`;
  return withFolder((folder) => {
    const flags = ['--retain', `${RETAIN_SECONDS}s`, '--log-level', 'error'];
    return withServer([...serveArgs(path, folder), ...flags], async (url) => {
      const sizes: number[] = [];
      for (let sent = 0; sent < SOAK_EVENTS; sent += SOAK_RATE) {
        await Promise.all([send(url, events, SOAK_RATE), sleep(1000)]);
        sizes.push(folderBytes(folder));
      }
      const [half, end] = [sizes[sizes.length >> 1], sizes.at(-1)!];
      const oldest = await metric(url, 'gridwarden_oldest_seq');
      return [
        {
          measure: `Disk after ${SOAK_EVENTS} events with --retain ${RETAIN_SECONDS}s`,
          ours: `${megabytes(end)}, from seq ${oldest}`,
          peer: `${megabytes(half)} half-way`,
          ratio: `${times(end / half)} as much`,
          target: { text: `at most ${times(MOST_GROWTH)}`, met: end <= MOST_GROWTH * half },
        },
      ];
    });
  });
}

export const benchmarks: Benchmarks = { restart: benchRestart, retention: benchRetention };
