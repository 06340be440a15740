// `serve` on random feeders with loads: the load, a whole report, 100,000 events in requests of
// 1,000, a restart and another report. Memory is the peak resident size, mapped file pages
// included.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '../../libs/client/client.js';
import { toNativeJson } from '../../libs/formats/json/read.js';
import { feederGrid } from '../../libs/generators/feeders.js';
import { agree, duration, median, times, type Row } from './measure.js';
import { metric, serveArgs, withFolder, withServer } from './server.js';
import { switching } from './switching.js';

const BUSES = 900_000;
const EVENTS = 100_000;
const REQUEST_EVENTS = 1000;
const TARGET_BYTES = 1.5e9;

/** Only Linux keeps the peak; elsewhere this is the present size. */
async function peakBytes(url: string, pid: number): Promise<number> {
  const status = `/proc/${pid}/status`;
  if (!existsSync(status)) return metric(url, 'process_resident_memory_bytes');
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(status, 'utf8'))![1]);
}

/** Loads a grid, takes events, serves a whole report; then restarts on the same folder. */
function serveFeeders(buses: number) {
  return withFolder(async (folder) => {
    const grid = feederGrid({ buses, loads: true });
    const path = join(folder, 'feeders.json');
    writeFileSync(path, toNativeJson(grid));
    const events = switching(grid, EVENTS, 100);

    let startMs = performance.now();
    const first = await withServer(serveArgs(path, folder), async (url, pid) => {
      const loadMs = performance.now() - startMs;
      const client = new Client(url);
      agree('buses', (await client.report()).buses.length, buses);
      const eventMs: number[] = [];
      for (let seq = 0; seq < EVENTS;) {
        const sentMs = performance.now();
        await client.send(events.slice(seq, (seq += REQUEST_EVENTS)));
        await client.summary({ seq });
        eventMs.push((performance.now() - sentMs) / REQUEST_EVENTS);
      }
      return { loadMs, eventMs: median(eventMs), bytes: await peakBytes(url, pid) };
    });

    startMs = performance.now();
    return withServer(serveArgs(path, folder), async (url, pid) => {
      const restartMs = performance.now() - startMs;
      agree('seq', (await new Client(url).report()).summary.seq, EVENTS);
      return { ...first, restartMs, bytes: Math.max(first.bytes, await peakBytes(url, pid)) };
    });
  });
}

/** The service on a grid of small feeders, beside itself on a tenth of that. */
export async function benchScale(): Promise<Row[]> {
  const [small, large] = [await serveFeeders(BUSES / 10), await serveFeeders(BUSES)];
  const row = (measure: string, field: keyof typeof large, show = duration): Row => ({
    measure: `900,000 buses: ${measure}`,
    ours: show(large[field]),
    peer: `${show(small[field])} at 90,000`,
    ratio: `${times(large[field] / small[field])} as much`,
  });
  return [
    {
      ...row('an event, HTTP to summary', 'eventMs'),
      target: { text: '2× as much', met: large.eventMs <= 2 * small.eventMs },
    },
    {
      ...row('peak memory', 'bytes', (bytes) => `${(bytes / 1e9).toFixed(2)} GB`),
      target: { text: '1.5 GB', met: large.bytes < TARGET_BYTES },
    },
    row('first start', 'loadMs'),
    row('restart', 'restartMs'),
  ];
}
