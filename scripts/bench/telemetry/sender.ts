// The thread that plays the feed. It says when it begins, and at the end what it sent.
import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';
import { Client } from '../../../libs/client/client.js';
import type { Reading } from '../../../libs/events/telemetry/schemas.js';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { scans } from '../../../libs/generators/telemetry/scans.js';

export interface SenderPlan {
  url: string;
  path: string;
  seconds: number;
  valuesPerSecond: number;
  scanValues: number;
}

export interface Sent {
  values: number;
  seconds: number;
}

const { url, path, seconds, valuesPerSecond, scanValues } = workerData as SenderPlan;
const client = new Client(url);
// Far enough along the curve each time that nearly every value changes.
const curve = scans(await readCompactGrid(path), { hour: 17, intervalSeconds: 5, statuses: false });
let waiting: Reading[] = [];
let values = 0;

parentPort!.postMessage('begun');
const startMs = performance.now();
while (performance.now() - startMs < 1000 * seconds) {
  while (waiting.length < scanValues) waiting = waiting.concat(curve.next().value.values);
  const time = new Date().toISOString();
  const [result] = await client.send({
    type: 'telemetry',
    time,
    values: waiting.splice(0, scanValues),
  });
  if (result.reason !== undefined) throw new Error(`a scan was not taken whole: ${result.reason}`);
  values += scanValues;
  const earlyMs = startMs + (1000 * values) / valuesPerSecond - performance.now();
  if (earlyMs > 0) await sleep(earlyMs);
}
parentPort!.postMessage({ values, seconds: (performance.now() - startMs) / 1000 } satisfies Sent);
