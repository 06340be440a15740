// How soon a cluster answers: an event in the ordinary way, and the death of a stage.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import WebSocket from 'ws';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { limits } from '../../../libs/grid/limits.js';
import type { StreamMessage } from '../../../libs/alerts/schemas.js';
import { duration, latencyRows, times, type Row } from '../measure.js';
import { switching, type Switching } from '../switching.js';
import { Deployment, seqAt, until, type RoleProcess } from './deployment.js';
import { countBytes, createRelayTopics, RELAY_EVENTS_TOPIC, startRelay } from './relay.js';

/** One event a millisecond, so an event's index is also the time at which it is due. */
const EVENTS = 25_000;
const WARM_UP_EVENTS = 10_000;
const TARGET_RATIO = 1.5;
const FAILOVER_TARGET_MS = 10_000;
const STAGES = ['router', 'shard', 'alerter'];

/** Sends events as they fall due, one request at a time, and times each from when it was due. */
class Pace {
  readonly latencies = new Map<number, number>();
  private startMs = 0;

  arrived(index: number): void {
    if (!(index >= WARM_UP_EVENTS) || this.latencies.has(index)) return;
    this.latencies.set(index, performance.now() - this.startMs - index);
  }

  async send(deployment: Deployment, events: Switching[], topic?: string): Promise<void> {
    const numbered = events.map((event, id) => ({ ...event, id }));
    this.startMs = performance.now();
    for (let sent = 0; sent < events.length;) {
      const due = Math.floor(performance.now() - this.startMs) + 1;
      if (due <= sent) await sleep(1);
      else await deployment.produce(numbered.slice(sent, (sent = due)), topic);
    }
  }
}

async function clusterLatencies(deployment: Deployment, gateway: RoleProcess, events: Switching[]) {
  const pace = new Pace();
  const socket = new WebSocket(`${gateway.url}/api/v1/stream`);
  await once(socket, 'open');
  socket.on('message', (data: Buffer) => {
    const message = JSON.parse(data.toString()) as StreamMessage;
    if (message.type === 'alert') pace.arrived(Number(message.alert.eventId));
  });
  await pace.send(deployment, events);
  await until('the last event', async () => (await seqAt(gateway)) === events.length);
  socket.terminate();
  return [...pace.latencies.values()];
}

async function relayLatencies(deployment: Deployment, bytes: number[], events: Switching[]) {
  const stages = await startRelay(deployment, bytes);
  const pace = new Pace();
  const socket = new WebSocket(stages.at(-1)!.url);
  await once(socket, 'open');
  socket.on('message', (data: Buffer) => pace.arrived(parseInt(data.toString())));
  await pace.send(deployment, events, RELAY_EVENTS_TOPIC);
  await until('the relay', () => Promise.resolve(pace.latencies.has(events.length - 1)));
  socket.terminate();
  return [...pace.latencies.values()];
}

/** From a SIGKILL until an event sent at that moment shows at the gateway. */
async function failoverMs(
  deployment: Deployment,
  gateway: RoleProcess,
  target: RoleProcess,
  line: string,
) {
  const seq = await seqAt(gateway);
  const startMs = performance.now();
  await target.stop('SIGKILL');
  await deployment.produce([{ type: 'line.restore', line }]);
  await until('the failover', async () => (await seqAt(gateway)) > seq);
  return performance.now() - startMs;
}

export async function benchResponse(path: string): Promise<Row[]> {
  const events = switching(await readCompactGrid(path), EVENTS, 100);
  return Deployment.with(async (deployment) => {
    await createRelayTopics(deployment);
    // With one partition, the shard that is killed is sure to be the one that the event needs.
    const start = (role: string) =>
      deployment.start(role, '--partitions', '1', ...(role === 'router' ? ['--grid', path] : []));
    const [gateway, ...stages] = await Promise.all(['gateway', ...STAGES].map(start));
    const bytesFor = countBytes(deployment);
    const ours = await clusterLatencies(deployment, gateway, events);
    console.error(`  ${ours.length} events alerted`);
    const bytes = bytesFor(events.length);

    const failovers: Row[] = [];
    const standbys = await Promise.all(STAGES.map(start));
    for (const { url } of standbys) {
      await until('a standby', async () => (await fetch(`${url}/readyz`)).ok);
    }
    for (const [index, role] of STAGES.entries()) {
      const ms = await failoverMs(deployment, gateway, stages[index], events[0].line);
      failovers.push({
        measure: `cluster: a killed ${role} replaced`,
        ours: duration(ms),
        peer: `${duration(limits.sessionMs)} Kafka session`,
        ratio: `${times(ms / limits.sessionMs)} as long`,
        target: { text: duration(FAILOVER_TARGET_MS), met: ms <= FAILOVER_TARGET_MS },
      });
    }

    await Promise.all([gateway, ...standbys].map((role) => role.stop('SIGKILL')));
    const relay = await relayLatencies(deployment, bytes, events);
    const measure = 'cluster: produce to WebSocket at 1,000/s';
    return [...latencyRows(measure, ours, 'four bare stages', relay, TARGET_RATIO), ...failovers];
  });
}
