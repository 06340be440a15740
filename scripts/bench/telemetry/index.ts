// 50,000 values a second through the embedded service, while lines trip.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { Client } from '../../../libs/client/client.js';
import { pointTable } from '../../../libs/formats/points/write.js';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { startingPoints } from '../../../libs/generators/telemetry/points.js';
import { duration, median, percentile, times, type Row } from '../measure.js';
import { serveArgs, withFolder, withServer } from '../server.js';
import { folderBytes, memoryOf } from '../soak/footprint.js';
import type { Sent, SenderPlan } from './sender.js';
import { radialLine, tripLatencies } from './trips.js';

const SECONDS = Number(process.env.GRIDWARDEN_BENCH_SECONDS ?? 600);
const VALUES_PER_SECOND = 50_000;
const SCAN_VALUES = 2500;
const FLAT = 1.1;

const counted = (count: number) => Math.round(count).toLocaleString('en-US');

/** Each second: the memory, and the newest state that the security rounds have covered. */
async function watch(url: string, pid: number): Promise<{ memory: number[]; rounds: number }> {
  const client = new Client(url);
  const [memory, covered] = [[] as number[], new Set<number>()];
  const { seq } = await client.summary();
  for (const endMs = performance.now() + 1000 * SECONDS; performance.now() < endMs;) {
    await sleep(1000);
    memory.push((await memoryOf(url, pid)).anonymous);
    const { security } = await client.get<{ security?: { completeSeq: number | null } }>('studies');
    if ((security?.completeSeq ?? 0) > seq) covered.add(security!.completeSeq!);
  }
  return { memory, rounds: covered.size };
}

export async function benchTelemetry(path: string): Promise<Row[]> {
  const grid = await readCompactGrid(path);
  const line = radialLine(grid);
  return withFolder((folder) => {
    const [map, data] = [join(folder, 'points.csv'), join(folder, 'data')];
    writeFileSync(map, pointTable(startingPoints(grid)));
    const args = [...serveArgs(path, data), '--points', map, '--feed-silence', '0'];
    return withServer(args, async (url, pid) => {
      const without = await tripLatencies(url, line, Math.min(60, SECONDS / 2));
      const bytesBefore = folderBytes(data);
      const workerData: SenderPlan = {
        url,
        path,
        seconds: SECONDS,
        valuesPerSecond: VALUES_PER_SECOND,
        scanValues: SCAN_VALUES,
      };
      // On a thread of its own, so that writing scans does not delay the timing of trips.
      const sender = new Worker(new URL('sender.js', import.meta.url), { workerData });
      await once(sender, 'message');
      const [[sent], during, { memory, rounds }] = await Promise.all([
        once(sender, 'message') as Promise<[Sent]>,
        tripLatencies(url, line, SECONDS),
        watch(url, pid),
      ]).finally(() => sender.terminate());

      const rate = sent.values / sent.seconds;
      const fifth = (index: number) =>
        median(memory.slice((index * memory.length) / 5, ((index + 1) * memory.length) / 5));
      const [early, late] = [fifth(1), fifth(4)];
      const dayBytes =
        ((folderBytes(data) - bytesBefore) / sent.values) * VALUES_PER_SECOND * 86_400;
      const alone = { peer: '', ratio: '' };
      return [
        {
          measure: `values a second for ${SECONDS} s, in scans of ${counted(SCAN_VALUES)}`,
          ours: counted(rate),
          ...alone,
          target: { text: counted(VALUES_PER_SECOND), met: rate >= 0.99 * VALUES_PER_SECOND },
        },
        ...[0.5, 0.95].map((share) => {
          const [ours, quiet] = [percentile(during, share), percentile(without, share)];
          return {
            measure: `trip to alert among the scans, p${100 * share}`,
            ours: duration(ours),
            peer: `${duration(quiet)} without scans`,
            ratio: `${times(ours / quiet)} as long`,
            target: share === 0.5 ? { text: '2× as long', met: ours <= 2 * quiet } : undefined,
          };
        }),
        {
          measure: 'memory in the last fifth',
          ours: `${counted(late / 1e6)} MB`,
          peer: `${counted(early / 1e6)} MB in the second`,
          ratio: times(late / early),
          target: { text: times(FLAT), met: late <= FLAT * early },
        },
        {
          measure: 'security rounds finished among the scans',
          ours: counted(rounds),
          ...alone,
          target: { text: 'at least 2', met: rounds >= 2 },
        },
        { measure: 'disk for a day of that', ours: `${counted(dayBytes / 1e9)} GB`, ...alone },
      ];
    });
  });
}
