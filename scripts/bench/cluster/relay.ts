// The yardstick of a cluster: four kafkajs processes that pass on as many bytes, and do nothing else.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { metric } from '../server.js';
import { outsideClient, type Deployment, type RoleProcess } from './deployment.js';

const STAGE = fileURLToPath(new URL('relay-stage.js', import.meta.url));
const HOPS = ['commands', 'results', 'alerts'];
const TOPICS = ['events', ...HOPS].map((topic) => `relay.${topic}`);
export const [RELAY_EVENTS_TOPIC] = TOPICS;

/** What the broker holds of each topic between the monitor's stages. */
function storedBytes({ servers, name }: Deployment): number[] {
  const folder = join(servers.folder, 'kafka', 'data');
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return HOPS.map((topic) =>
    files
      .filter((file) => file.startsWith(`${name}.${topic}-`) && file.endsWith('.log'))
      .reduce((sum, file) => sum + statSync(join(folder, file)).size, 0),
  );
}

/** Returns a function that gives the bytes written for each event since, by hop. */
export function countBytes(deployment: Deployment): (events: number) => number[] {
  const before = storedBytes(deployment);
  return (events) =>
    storedBytes(deployment).map((bytes, hop) => Math.round((bytes - before[hop]) / events));
}

export async function createRelayTopics({ servers }: Deployment): Promise<void> {
  const admin = outsideClient(servers.kafkaAddress).admin();
  const topics = TOPICS.map((topic) => ({ topic }));
  await admin.createTopics({ topics, waitForLeaders: false }).finally(() => admin.disconnect());
}

/** In their order. The first starts last, so that a backlog finds the others waiting. */
export async function startRelay(deployment: Deployment, bytes: number[]): Promise<RoleProcess[]> {
  console.error(`  bytes an event: ${HOPS.map((hop, i) => `${hop} ${bytes[i]}`).join(', ')}`);
  const start = (stage: number) => {
    const output = stage < HOPS.length ? [TOPICS[stage + 1], String(bytes[stage])] : [];
    return deployment.launch([STAGE, deployment.servers.kafkaAddress, TOPICS[stage], ...output]);
  };
  const later = await Promise.all([1, 2, 3].map(start));
  return [await start(0), ...later];
}

export const relayedBy = (stage: RoleProcess): Promise<number> =>
  metric(stage.url, 'relayed_total');
