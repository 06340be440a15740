// 40 events of a storm at once, a minute's rest, and 560 more at 3 a second.
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from '../../../libs/client/client.js';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { stormEvents } from '../../../libs/generators/storm.js';
import { startMonitor } from '../../../services/monitor/embedded.js';
import { until } from '../cluster/deployment.js';
import { duration, percentile, type Row } from '../measure.js';

const [EVENTS, FIRST, REST_MS, INTERVAL_MS] = [600, 40, 60_000, 1000 / 3];
const TARGET_ROUNDS = 3;

/** BENCH_STORM_SPEED=10 plays it ten times as fast. */
export async function benchStorm(path: string): Promise<Row> {
  const speed = Number(process.env.BENCH_STORM_SPEED ?? 1);
  const grid = await readCompactGrid(path);
  const events = [...stormEvents(grid, { count: EVENTS })];
  const monitor = await startMonitor({ grid, port: 0 });
  try {
    const client = new Client(monitor.url);
    const security = async () => (await client.studies()).security!;
    await until('the first round', async () => (await security()).completeSeq === 0);
    /** By seq: when the next event made that state a past one. */
    const passedMs: number[] = [];
    const [lagsMs, roundsMs] = [[] as number[], new Set<number>()];
    let unsolved = 0;
    for (const [index, event] of events.entries()) {
      if (index === FIRST) await sleep(REST_MS / speed);
      const pause = sleep(index < FIRST ? 0 : INTERVAL_MS / speed);
      await client.send(event);
      passedMs.push(performance.now());
      await pause;
      if (index < FIRST) continue;
      const { completeSeq, roundMs, unchecked, contingencies } = await security();
      lagsMs.push(performance.now() - (passedMs.at(completeSeq!) ?? performance.now()));
      roundsMs.add(roundMs!);
      if (2 * unchecked > contingencies) unsolved++;
    }
    if (unsolved > 0)
      console.error(`  the grid had no power flow at ${unsolved} samples, which count as lag`);
    const [lagMs, roundMs] = [Math.max(...lagsMs), percentile([...roundsMs], 0.5)];
    return {
      measure: `rounds: the longest lag of the newest complete one, in a storm at ${3 * speed} events/s`,
      ours: duration(lagMs),
      peer: `${duration(roundMs)} the median round, ${duration(Math.max(...roundsMs))} the longest`,
      ratio: `${(lagMs / roundMs).toFixed(1)} rounds`,
      target: { text: `${TARGET_ROUNDS} rounds`, met: lagMs <= TARGET_ROUNDS * roundMs },
    };
  } finally {
    await monitor.stop();
  }
}
