// How soon a cluster answers: an event in the ordinary way, and the death of a stage.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import WebSocket from 'ws';
import { readCompactGrid } from '../../../libs/formats/read-grid.js';
import { limits } from '../../../libs/grid/limits.js';
import type { StreamMessage } from '../../../libs/alerts/schemas.js';
import { duration, percentile, times, type Row } from '../measure.js';
import { switching, type Switching } from '../switching.js';
import { bareConsumer } from './bare-consumer.js';
import { outsideClient, Deployment, seqAt, until, type RoleProcess } from './deployment.js';

/** One event a millisecond, so an event's index is also the time at which it is due. */
const EVENTS = 25_000;
const WARM_UP_EVENTS = 10_000;
const TARGET_MS = 50;
const FAILOVER_TARGET_MS = 10_000;
const PEER_TOPIC = 'peer';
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

async function peerLatencies(deployment: Deployment, events: Switching[]) {
  const { kafkaAddress } = deployment.servers;
  const admin = outsideClient(kafkaAddress).admin();
  await admin.createTopics({ topics: [{ topic: PEER_TOPIC }], waitForLeaders: false });
  await admin.disconnect();
  await sleep(1000);
  const pace = new Pace();
  const stop = await bareConsumer(kafkaAddress, PEER_TOPIC, '0', ({ id }) => pace.arrived(id!));
  await pace.send(deployment, events, PEER_TOPIC);
  await until('the peer', () => Promise.resolve(pace.latencies.has(EVENTS - 1))).finally(stop);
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
    const peer = await peerLatencies(deployment, events);
    // With one partition, the shard that is killed is sure to be the one that the event needs.
    const start = (role: string) =>
      deployment.start(role, '--partitions', '1', ...(role === 'router' ? ['--grid', path] : []));
    const [gateway, ...stages] = await Promise.all(['gateway', ...STAGES].map(start));
    const ours = await clusterLatencies(deployment, gateway, events);
    console.error(`  ${ours.length} events alerted`);
    const rows = [0.5, 0.99].map((share): Row => {
      const [oursMs, peerMs] = [percentile(ours, share), percentile(peer, share)];
      return {
        measure: `cluster: produce to WebSocket at 1,000/s, p${100 * share}`,
        ours: duration(oursMs),
        peer: `${duration(peerMs)} one bare kafkajs hop`,
        ratio: `${times(oursMs / peerMs)} as long`,
        target:
          share === 0.99 ? { text: duration(TARGET_MS), met: oursMs <= TARGET_MS } : undefined,
      };
    });

    for (const { url } of await Promise.all(STAGES.map(start))) {
      await until('a standby', async () => (await fetch(`${url}/readyz`)).ok);
    }
    for (const [index, role] of STAGES.entries()) {
      const ms = await failoverMs(deployment, gateway, stages[index], events[0].line);
      rows.push({
        measure: `cluster: a killed ${role} replaced`,
        ours: duration(ms),
        peer: `${duration(limits.sessionMs)} Kafka session`,
        ratio: `${times(ms / limits.sessionMs)} as long`,
        target: { text: duration(FAILOVER_TARGET_MS), met: ms <= FAILOVER_TARGET_MS },
      });
    }
    return rows;
  });
}
