import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import WebSocket from 'ws';
import type { StreamMessage } from '../../../libs/alerts/schemas.js';
import { Client } from '../../../libs/client/client.js';
import type { Grid } from '../../../libs/grid/grid.js';

/** No multiple of the scans' period, so that trips meet them in every phase. */
const PAUSE_MS = 137;

/** The only line of a bus with load. */
export function radialLine(grid: Grid): string {
  const { buses, lines, generators } = grid;
  const bus = buses
    .inOrder()
    .find(
      (each) =>
        lines.at(each).length === 1 && generators.at(each).length === 0 && grid.loadMw(each) > 5,
    );
  if (bus === undefined) throw new Error('the grid has no load on a radial line');
  return lines.id(lines.at(bus)[0]);
}

/** Trips and restores a line for a time. Returns the milliseconds from each trip to its alert. */
export async function tripLatencies(url: string, line: string, seconds: number): Promise<number[]> {
  const client = new Client(url);
  const socket = new WebSocket(`${url}/api/v1/stream`);
  await once(socket, 'open');
  const sentMs = new Map<string | undefined, number>();
  const latencies: number[] = [];
  socket.on('message', (data: Buffer) => {
    const message = JSON.parse(data.toString()) as StreamMessage;
    if (message.type !== 'alert' || message.alert.kind !== 'supply-loss') return;
    const { eventId, state } = message.alert;
    if (state === 'raised') latencies.push(performance.now() - sentMs.get(eventId)!);
  });
  for (const endMs = performance.now() + 1000 * seconds; performance.now() < endMs;) {
    const id = `trip-${performance.now()}`;
    sentMs.set(id, performance.now());
    await client.send({ type: 'line.outage', line, id });
    await sleep(PAUSE_MS);
    await client.send({ type: 'line.restore', line });
    await sleep(PAUSE_MS);
  }
  socket.terminate();
  if (latencies.length === sentMs.size) return latencies;
  throw new Error(`${sentMs.size} trips raised ${latencies.length} alerts`);
}
