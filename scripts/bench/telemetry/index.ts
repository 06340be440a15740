// 50,000 values a second through the embedded service, while lines trip.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { pointTable } from '../../../libs/formats/points/write.js';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { startingPoints } from '../../../libs/generators/telemetry/points.js';
import { duration, median, percentile, times, type Row } from '../measure.js';
import { serveArgs, withFolder, withServer } from '../server.js';
import { folderBytes } from '../soak/footprint.js';
import type { Sent, SenderPlan } from './sender.js';
import { radialLine, tripLatencies } from './trips.js';
import { firstRound, watch } from './watch.js';

const SECONDS = Number(process.env.GRIDWARDEN_BENCH_SECONDS ?? 600);
const VALUES_PER_SECOND = 50_000;
const SCAN_VALUES = 2500;
const FLAT = 1.1;
/** A study thread that fell behind by a sixtieth of the scans would pass this in ten minutes. */
const MOST_LAG_MS = 10_000;

const counted = (count: number) => Math.round(count).toLocaleString('en-US');

export async function benchTelemetry(path: string): Promise<Row[]> {
  const grid = await readCompactGrid(path);
  const line = radialLine(grid);
  return withFolder((folder) => {
    const [map, data] = [join(folder, 'points.csv'), join(folder, 'data')];
    writeFileSync(map, pointTable(startingPoints(grid)));
    const args = [...serveArgs(path, data), '--points', map, '--feed-silence', '0'];
    return withServer(args, async (url, pid) => {
      // The work of starting would flatter the scans.
      await firstRound(url);
      const without = await tripLatencies(url, line, Math.min(20, SECONDS / 4));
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
      const [[sent], during, samples] = await Promise.all([
        once(sender, 'message') as Promise<[Sent]>,
        tripLatencies(url, line, SECONDS),
        watch(url, pid, SECONDS),
      ]).finally(() => sender.terminate());

      const rate = sent.values / sent.seconds;
      const fifth = (index: number) =>
        samples.slice((index * samples.length) / 5, ((index + 1) * samples.length) / 5);
      const [early, late] = [1, 4].map((index) => median(fifth(index).map(({ bytes }) => bytes)));
      const [earlyLagMs, lateLagMs] = [1, 4].map((index) =>
        median(fifth(index).map(({ lagMs }) => lagMs)),
      );
      const rounds = [0, 1, 2, 3, 4].map(
        (index) => fifth(index).filter(({ newRound }) => newRound).length,
      );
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
          measure: 'lag of the power flow and the screening in the last fifth',
          ours: duration(lateLagMs),
          peer: `${duration(earlyLagMs)} in the second`,
          ratio: times(lateLagMs / earlyLagMs),
          target: { text: duration(MOST_LAG_MS), met: lateLagMs <= MOST_LAG_MS },
        },
        {
          measure: 'security rounds finished in each fifth',
          ours: rounds.join(', '),
          ...alone,
          target: { text: 'some in each', met: rounds.every((count) => count > 0) },
        },
        { measure: 'disk for a day of that', ours: `${counted(dayBytes / 1e9)} GB`, ...alone },
      ];
    });
  });
}
