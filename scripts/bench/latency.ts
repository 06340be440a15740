import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import WebSocket from 'ws';
import { readCompactGrid } from '../../libs/formats/read-grid.js';
import type { StreamMessage } from '../../libs/alerts/schemas.js';
import { latencyRows, type Row } from './measure.js';
import { metric, serveArgs, withFolder, withServer } from './server.js';
import { switching, type Switching } from './switching.js';

/** One event a millisecond, so an event's index is also the time at which it is due. */
const EVENTS = 33_000;
const WARM_UP_EVENTS = 3000;
const TARGET_RATIO = 3;

function post(url: string, agent: Agent, body: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const headers = { 'content-type': 'application/json' };
    request(`${url}/api/v1/events`, { method: 'POST', agent, headers }, (response) => {
      if (response.statusCode !== 200) reject(new Error(`status ${response.statusCode}`));
      response.resume().on('end', resolve);
    })
      .on('error', reject)
      .end(body);
  });
}

/** Each event is a request of its own, and is timed from when it was due, not from when it left. */
async function alertLatencies(url: string, events: Switching[]): Promise<number[]> {
  const socket = new WebSocket(`${url}/api/v1/stream`);
  await once(socket, 'open');
  const agent = new Agent({ keepAlive: true, maxSockets: 128 });
  const latencies = new Map<number, number>();
  const startMs = performance.now();
  socket.on('message', (data: Buffer) => {
    const message = JSON.parse(data.toString()) as StreamMessage;
    if (message.type !== 'alert') return;
    const index = Number(message.alert.eventId);
    if (index >= WARM_UP_EVENTS) latencies.set(index, performance.now() - startMs - index);
  });

  const failures: unknown[] = [];
  const posts: Promise<unknown>[] = [];
  for (const [id, event] of events.entries()) {
    while (performance.now() - startMs < id) await sleep(1);
    const body = JSON.stringify({ ...event, id });
    posts.push(post(url, agent, body).catch((error: unknown) => failures.push(error)));
  }
  await Promise.all(posts);
  await sleep(500);
  socket.terminate();
  agent.destroy();
  if (failures.length > 0) throw failures[0];
  return [...latencies.values()];
}

/** From an HTTP event to its WebSocket alert, at 1,000 events a second. */
export async function benchLatency(path: string): Promise<Row[]> {
  const events = switching(await readCompactGrid(path), EVENTS, 100);
  return withFolder(async (folder) => {
    const relay = fileURLToPath(new URL('peer-relay.js', import.meta.url));
    const peer = await withServer([relay, join(folder, 'relay')], (url) =>
      alertLatencies(url, events),
    );
    const [ours, studySeconds] = await withServer(
      serveArgs(path, folder),
      async (url) =>
        [
          await alertLatencies(url, events),
          await metric(url, 'gridwarden_study_seconds_total'),
        ] as const,
    );
    console.error(
      `  ${ours.length} events alerted; studies ran for ${studySeconds.toFixed(0)} s of ${EVENTS / 1000}`,
    );
    return latencyRows('event to alert at 1,000/s', ours, 'bare durable relay', peer, TARGET_RATIO);
  });
}
