import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '../../../libs/client/client.js';
import { toNativeJson } from '../../../libs/formats/json/read.js';
import { feederGrid } from '../../../libs/generators/feeders.js';
import { agree, median, times, type Row } from '../measure.js';
import { builtFolder, EARLIER_COMMIT } from '../powerflow/earlier-release.js';
import { metric } from '../server.js';
import { switching, type Switching } from '../switching.js';
import { Deployment, seqAt, until, type RoleProcess } from './deployment.js';
import {
  countBytes,
  createRelayTopics,
  RELAY_EVENTS_TOPIC,
  relayedBy,
  startRelay,
} from './relay.js';

const BUSES = Number(process.env.GRIDWARDEN_BENCH_BUSES ?? 900_000);
const EVENTS = Number(process.env.GRIDWARDEN_BENCH_EVENTS ?? 250_000);
const SEND_EVENTS = 5000;
const OUT_AT_ONCE = 100;
const SAMPLE_MS = 250;
const TARGET_RATIO = 3;
const ROLES = ['router', 'shard', 'alerter', 'gateway'];

const perSecond = (rate: number) => `${Math.round(rate).toLocaleString('en-US')} a second`;
const gigabytes = (bytes: number) => `${(bytes / 1e9).toFixed(2)} GB`;
const each = (processes: RoleProcess[], name: string) =>
  Promise.all(processes.map(({ url }) => metric(url, name)));

async function fill(deployment: Deployment, backlog: Switching[], topic?: string): Promise<void> {
  for (let sent = 0; sent < backlog.length;)
    await deployment.produce(backlog.slice(sent, (sent += SEND_EVENTS)), topic);
}

async function relayRate(deployment: Deployment, bytes: number[], backlog: Switching[]) {
  await fill(deployment, backlog, RELAY_EVENTS_TOPIC);
  const stages = await startRelay(deployment, bytes);
  const startMs = performance.now();
  await until('the relay', async () => (await relayedBy(stages.at(-1)!)) === backlog.length, 50);
  const rate = (1000 * backlog.length) / (performance.now() - startMs);
  await Promise.all(stages.map((stage) => stage.stop('SIGKILL')));
  return rate;
}

/** From the router's first event of a backlog to the gateway's last. */
async function workOff(deployment: Deployment, grid: string, backlog: Switching[]) {
  const events = backlog.length;
  const [loader, ...others] = await Promise.all(
    ROLES.map((role) => deployment.start(role, ...(role === 'router' ? ['--grid', grid] : []))),
  );
  const gateway = others.at(-1)!;
  await loader.stop();
  await fill(deployment, backlog);

  const bytesFor = countBytes(deployment);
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
  const rate = (1000 * events) / (performance.now() - startMs);

  const after = await each(processes, 'process_cpu_seconds_total');
  const cost = (role: string, i: number) =>
    `${role} ${((1e6 * (after[i] - before[i])) / events).toFixed(0)}`;
  const alerts = await metric(gateway.url, 'gridwarden_alerts_total');
  console.error(
    `  ${deployment.name}: ${alerts} alerts; processor µs an event: ${ROLES.map(cost).join(', ')}`,
  );
  const stillOut = backlog.reduce((out, { type }) => out + (type === 'line.outage' ? 1 : -1), 0);
  agree('lines out', (await new Client(gateway.url).summary({ seq: events })).linesOut, stillOut);
  await Promise.all(processes.map((role) => role.stop('SIGKILL')));

  const [early, late] = [2, 4].map((quarter) => {
    const within = memory.filter(({ seq }) => Math.ceil((4 * seq) / events) === quarter);
    return median(within.map(({ bytes }) => bytes));
  });
  return { rate, bytes: bytesFor(events), early, late };
}

/** The same backlog through this release, through four bare stages, and through the earlier release. */
export function benchThroughput(): Promise<Row[]> {
  const earlierMain = join(builtFolder(), 'dist', 'services', 'cli', 'main.js');
  return Deployment.with(async (deployment) => {
    const grid = feederGrid({ buses: BUSES, loads: true });
    const path = join(deployment.servers.folder, 'feeders.json');
    writeFileSync(path, toNativeJson(grid));
    const backlog = switching(grid, EVENTS, OUT_AT_ONCE);
    await createRelayTopics(deployment);

    const { rate, bytes, early, late } = await workOff(deployment, path, backlog);
    const relay = await relayRate(deployment, bytes, backlog);
    [deployment.name, deployment.main] = [EARLIER_COMMIT, earlierMain];
    const earlier = (await workOff(deployment, path, backlog)).rate;

    const beside = (peer: string, theirs: number): Row => ({
      measure: `cluster, ${BUSES.toLocaleString('en-US')} buses: events, Kafka to gateway`,
      ours: perSecond(rate),
      peer: `${perSecond(theirs)} ${peer}`,
      ratio: `${times(rate / theirs)} as many`,
    });
    return [
      beside('four bare stages', relay),
      {
        ...beside(`commit ${EARLIER_COMMIT}`, earlier),
        target: { text: `${TARGET_RATIO}× as many`, met: rate >= TARGET_RATIO * earlier },
      },
      {
        measure: `cluster: memory in the last quarter of ${EVENTS.toLocaleString('en-US')} events`,
        ours: gigabytes(late),
        peer: `${gigabytes(early)} in the second`,
        ratio: `${times(late / early)} as much`,
        target: { text: '1.1× as much', met: late <= 1.1 * early },
      },
    ];
  });
}
