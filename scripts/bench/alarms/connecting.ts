// How long an event takes while many clients connect and fetch the alerts that stand.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { once } from 'node:events';
import { Client } from '../../../libs/client/client.js';
import { agree, duration, median, times, type Row } from '../measure.js';
import { serveArgs, withFolder, withServer } from '../server.js';

const STANDING = 2000;
const STREAMS = 200;
const QUIET_EVENTS = 100;
const GAP_MS = 20;
const MOST_DELAY_MS = 250;

async function measure(url: string): Promise<Row[]> {
  const client = new Client(url);
  for (let first = 1; first <= STANDING; first += 500)
    await client.send(
      Array.from({ length: 500 }, (_, i) => ({ type: 'line.outage', line: first + i })),
    );
  let flaps = 0;
  async function timeEvent(): Promise<number> {
    await sleep(GAP_MS);
    const startMs = performance.now();
    await client.send({ type: flaps++ % 2 ? 'line.restore' : 'line.outage', line: STANDING + 1 });
    await client.summary();
    return performance.now() - startMs;
  }
  const [quiet, busy]: number[][] = [[], []];
  while (quiet.length < QUIET_EVENTS) quiet.push(await timeEvent());

  // On a thread of their own, so that reading them does not count as the monitor's delay.
  const workerData = { url, streams: STREAMS };
  const clients = new Worker(new URL('connecting-clients.js', import.meta.url), { workerData });
  const startMs = performance.now();
  let received: number[] | undefined;
  const served = once(clients, 'message').then(([counts]) => (received = counts as number[]));
  try {
    while (received === undefined)
      busy.push(await Promise.race([timeEvent(), served.then(() => 0)]));
  } finally {
    await clients.terminate();
  }
  agree('clients with every standing alert', received.filter((n) => n >= STANDING).length, STREAMS);
  const compare = (name: string, of: (spans: number[]) => number): Row => ({
    measure: `${name} event while ${STREAMS} streams open on ${STANDING} alerts`,
    ours: duration(of(busy)),
    peer: `${duration(of(quiet))} without them`,
    ratio: `${times(of(busy) / of(quiet))} as long`,
  });
  const met = Math.max(...busy) <= MOST_DELAY_MS;
  return [
    compare('the median', median),
    {
      ...compare('the slowest', (spans) => Math.max(...spans)),
      target: { text: `${MOST_DELAY_MS} ms`, met },
    },
    {
      measure: 'until all are served',
      ours: duration(performance.now() - startMs),
      peer: '',
      ratio: '',
    },
  ];
}

export function benchConnecting(): Promise<Row[]> {
  return withFolder((folder) => {
    const grid = join(folder, 'pairs.txt');
    writeFileSync(grid, Array.from({ length: STANDING + 1 }, (_, i) => `a${i} b${i}\n`).join(''));
    const onlyIslanding = ['--connectivity-loss', '1', '--region-loss', '1'];
    return withServer([...serveArgs(grid, join(folder, 'data')), ...onlyIslanding], measure);
  });
}
