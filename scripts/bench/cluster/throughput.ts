import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '../../../libs/client/client.js';
import { toNativeJson } from '../../../libs/formats/json/read.js';
import { feederGrid } from '../../../libs/generators/feeders.js';
import { agree, median, times, type Row } from '../measure.js';
import { metric } from '../server.js';
import { switching } from '../switching.js';
import { bareConsumer } from './bare-consumer.js';
import {
  EVENTS_TOPIC,
  outsideClient,
  Deployment,
  seqAt,
  until,
  type RoleProcess,
} from './deployment.js';

const SEND_EVENTS = 5000;
const OUT_AT_ONCE = 100;
const SAMPLE_MS = 500;
const ROLES = ['router', 'shard', 'alerter', 'gateway'];

const perSecond = (rate: number) => `${Math.round(rate).toLocaleString('en-US')} a second`;
const gigabytes = (bytes: number) => `${(bytes / 1e9).toFixed(2)} GB`;
const each = (processes: RoleProcess[], name: string) =>
  Promise.all(processes.map(({ url }) => metric(url, name)));

async function endOfEvents({ servers }: Deployment): Promise<string> {
  const admin = outsideClient(servers.kafkaAddress).admin();
  const [{ high }] = await admin.fetchTopicOffsets(EVENTS_TOPIC).finally(() => admin.disconnect());
  return high;
}

async function bareRate({ servers }: Deployment, from: string, events: number): Promise<number> {
  let [count, firstMs, lastMs] = [0, 0, 0];
  const stop = await bareConsumer(servers.kafkaAddress, EVENTS_TOPIC, from, () => {
    if (++count === 1) firstMs = performance.now();
    if (count === events) lastMs = performance.now();
  });
  await until('the bare consumer', () => Promise.resolve(count >= events)).finally(stop);
  return (1000 * events) / (lastMs - firstMs);
}

/** A backlog of events, from the router's first to the gateway's last, beside a bare consumer. */
export function benchThroughput(buses = 900_000, events = 1_000_000): Promise<Row[]> {
  return Deployment.with(async (deployment) => {
    const grid = feederGrid({ buses, loads: true });
    const path = join(deployment.servers.folder, 'feeders.json');
    writeFileSync(path, toNativeJson(grid));
    const [loader, ...others] = await Promise.all(
      ROLES.map((role) => deployment.start(role, ...(role === 'router' ? ['--grid', path] : []))),
    );
    const gateway = others.at(-1)!;
    await loader.stop();

    const from = await endOfEvents(deployment);
    const backlog = switching(grid, events, OUT_AT_ONCE);
    for (let sent = 0; sent < events;)
      await deployment.produce(backlog.slice(sent, (sent += SEND_EVENTS)));
    const peer = await bareRate(deployment, from, events);

    const processes = [await deployment.start('router'), ...others];
    const judged = () => metric(processes[0].url, 'gridwarden_events_total');
    await until('the router', async () => (await judged()) > 0, 20);
    const startMs = performance.now();
    const before = await each(processes, 'process_cpu_seconds_total');
    const memory: { seq: number; bytes: number }[] = [];
    async function sample() {
      const sizes = await each(processes, 'process_resident_memory_bytes');
      const seq = await seqAt(gateway);
      memory.push({ seq, bytes: sizes.reduce((a, b) => a + b) });
      return seq === events;
    }
    await until('the last event', sample, SAMPLE_MS);
    const ours = (1000 * events) / (performance.now() - startMs);

    const after = await each(processes, 'process_cpu_seconds_total');
    const cost = (role: string, i: number) =>
      `${role} ${((1e6 * (after[i] - before[i])) / events).toFixed(0)}`;
    const alerts = await metric(gateway.url, 'gridwarden_alerts_total');
    console.error(`  ${alerts} alerts; processor µs an event: ${ROLES.map(cost).join(', ')}`);
    const stillOut = backlog.reduce((out, { type }) => out + (type === 'line.outage' ? 1 : -1), 0);
    agree('lines out', (await new Client(gateway.url).summary({ seq: events })).linesOut, stillOut);

    const [early, late] = [1, 3].map((quarter) => {
      const within = memory.filter(({ seq }) => Math.ceil((4 * seq) / events) === quarter + 1);
      return median(within.map(({ bytes }) => bytes));
    });
    return [
      {
        measure: `cluster, ${buses.toLocaleString('en-US')} buses: events, Kafka to gateway`,
        ours: perSecond(ours),
        peer: `${perSecond(peer)} bare kafkajs consumer`,
        ratio: `${times(ours / peer)} as many`,
        target: { text: 'a third as many', met: 3 * ours >= peer },
      },
      {
        measure: `cluster: memory in the last quarter of ${events.toLocaleString('en-US')} events`,
        ours: gigabytes(late),
        peer: `${gigabytes(early)} in the second`,
        ratio: `${times(late / early)} as much`,
        target: { text: '1.1× as much', met: late <= 1.1 * early },
      },
    ];
  });
}
