import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import WebSocket from 'ws';
import { Client } from '../../libs/client/client.js';
import type { GridEvent } from '../../libs/events/events.js';
import { agree, duration, median, times, type Row } from './measure.js';
import { metric, serveArgs, withFolder, withServer } from './server.js';

const SUBSCRIBERS = 1000;
const EVENTS = 100;
const FLOOD_EVENTS = 40_000;
const FLOOD_REQUEST = 1000;
const ALERT = Buffer.from('{"type":"alert"');

/** Each raises or clears one alert, on a grid that is one line. */
const flap = (id: number, cause?: string): GridEvent => ({
  type: id % 2 ? 'line.restore' : 'line.outage',
  line: 1,
  id,
  cause,
});

async function subscribe(url: string, onAlert: () => void): Promise<WebSocket> {
  const socket = new WebSocket(`${url}/api/v1/stream`);
  socket.on('message', (data: Buffer) => ALERT.equals(data.subarray(0, ALERT.length)) && onAlert());
  await once(socket, 'open');
  return socket;
}

async function until(done: () => boolean): Promise<void> {
  for (const endMs = performance.now() + 60_000; !done(); await sleep(1)) {
    if (performance.now() > endMs) throw new Error('a subscriber missed an alert');
  }
}

/** The median time from an event until the last of all subscribers has its alert. */
async function fanOutMs(url: string): Promise<number> {
  const counts = new Array<number>(SUBSCRIBERS).fill(0);
  let received = 0;
  const sockets: WebSocket[] = [];
  for (const index of counts.keys())
    sockets.push(await subscribe(url, () => void (counts[index]++, received++)));
  const spans: number[] = [];
  for (let id = 0; id < EVENTS; id++) {
    const startMs = performance.now();
    await (
      await fetch(`${url}/api/v1/events`, { method: 'POST', body: JSON.stringify(flap(id)) })
    ).text();
    await until(() => received >= SUBSCRIBERS * (id + 1));
    spans.push(performance.now() - startMs);
  }
  for (const socket of sockets) socket.terminate();
  for (const count of counts) agree("a subscriber's alerts", count, EVENTS);
  return median(spans);
}

/** Pushes far more alerts than any buffer holds to one reader, with or without a client that never reads. */
async function flood(url: string, withStalled: boolean) {
  let received = 0;
  const sockets = [await subscribe(url, () => received++)];
  if (withStalled) sockets.push(await subscribe(url, () => {}));
  sockets[1]?.pause();
  const client = new Client(url);
  const cause = 'x'.repeat(1000);
  const [spans, bytes]: number[][] = [[], []];
  for (let id = 0; id < FLOOD_EVENTS;) {
    const startMs = performance.now();
    await client.send(Array.from({ length: FLOOD_REQUEST }, () => flap(id++, cause)));
    await until(() => received >= id);
    spans.push(performance.now() - startMs);
    bytes.push(await metric(url, 'process_resident_memory_bytes'));
  }
  for (const socket of sockets) socket.terminate();
  return { ms: median(spans), bytes: median(bytes.slice(-10)) };
}

export function benchSubscribers(): Promise<Row[]> {
  return withFolder(async (folder) => {
    const grid = join(folder, 'line.txt');
    writeFileSync(grid, 'a b\n');
    const serve = <T>(name: string, work: (url: string) => Promise<T>) =>
      withServer(
        [...serveArgs(grid, join(folder, name)), '--connectivity-loss', '1', '--region-loss', '1'],
        work,
      );
    const relay = fileURLToPath(new URL('peer-relay.js', import.meta.url));
    const peerMs = await withServer([relay, join(folder, 'relay')], fanOutMs);
    const oursMs = await serve('many', fanOutMs);
    const alone = await serve('alone', (url) => flood(url, false));
    const beside = await serve('beside', (url) => flood(url, true));
    const megabytes = (bytes: number) => `${Math.round(bytes / 1e6)} MB`;
    return [
      {
        measure: 'an alert to all of 1,000 subscribers',
        ours: duration(oursMs),
        peer: `${duration(peerMs)} bare durable relay`,
        ratio: `${times(oursMs / peerMs)} as long`,
      },
      {
        measure: '1,000 alerts, beside a client that never reads',
        ours: duration(beside.ms),
        peer: `${duration(alone.ms)} without it`,
        ratio: `${times(beside.ms / alone.ms)} as long`,
      },
      {
        measure: 'memory, beside a client that never reads',
        ours: megabytes(beside.bytes),
        peer: `${megabytes(alone.bytes)} without it`,
        ratio: `${times(beside.bytes / alone.bytes)} as much`,
      },
    ];
  });
}
