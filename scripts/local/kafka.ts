// A real Apache Kafka, as a KRaft node on loopback, run from the jars that Maven fetches.
import { execFile, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { launch, LOOPBACK, type Daemon } from './daemon.js';

const VERSION = '4.1.0';

export const ROOT = dirname(createRequire(import.meta.url).resolve('gridwarden/package.json'));
const JARS = join(ROOT, '.cache', `kafka-${VERSION}`);
const CLASS_PATH = join(JARS, '*');

const LOGGING = `
rootLogger.level=WARN
rootLogger.appenderRef.out.ref=out
appender.out.type=Console
appender.out.name=out
appender.out.layout.type=PatternLayout
appender.out.layout.pattern=%d %p %m%n
logger.server.name=kafka.server.KafkaRaftServer
logger.server.level=INFO
`;

export interface KafkaPlan {
  folder: string;
  port: number;
  controllerPort: number;
  detached?: boolean;
  /** Beside the plain one: a port that takes TLS and SASL only. */
  securePort?: number;
  settings?: Record<string, string>;
  /** The same for the nodes of one cluster. */
  clusterId?: string;
  heapMib?: number;
}

export const newClusterId = (): string => randomBytes(16).toString('base64url');

/** What is missing for a broker to run, if anything. */
export function kafkaLacks(): string | undefined {
  if (!existsSync(JARS)) return "Kafka's jars";
  return spawnSync('java', ['-version']).status === 0 ? undefined : 'Java';
}

export function installKafka(): void {
  if (existsSync(JARS)) return;
  // Renamed when whole, so that a broken download is not taken for an installation.
  const partial = `${JARS}.partial`;
  rmSync(partial, { recursive: true, force: true });
  const pom = join(ROOT, 'scripts', 'local', 'pom.xml');
  const args = [
    '-B',
    '-q',
    '-f',
    pom,
    `-Dkafka.version=${VERSION}`,
    `-DoutputDirectory=${partial}`,
  ];
  const { status, error } = spawnSync('mvn', [...args, 'dependency:copy-dependencies'], {
    stdio: ['ignore', 2, 2],
  });
  if (error) throw new Error('fetching Kafka needs Java 17 and Maven; on Debian, install maven');
  if (status !== 0) throw new Error('Maven could not fetch Kafka');
  renameSync(partial, JARS);
}

function settingsOf({ folder, port, controllerPort, securePort, settings }: KafkaPlan) {
  const listeners = [`PLAINTEXT://${LOOPBACK}:${port}`];
  if (securePort) listeners.push(`SASL_SSL://${LOOPBACK}:${securePort}`);
  return {
    'process.roles': 'broker,controller',
    'node.id': 1,
    'controller.quorum.voters': `1@${LOOPBACK}:${controllerPort}`,
    'controller.listener.names': 'CONTROLLER',
    listeners: [...listeners, `CONTROLLER://${LOOPBACK}:${controllerPort}`].join(),
    'advertised.listeners': listeners.join(),
    'listener.security.protocol.map': 'PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_SSL:SASL_SSL',
    'log.dirs': join(folder, 'data').replaceAll('\\', '/'),
    'auto.create.topics.enable': false,
    'group.initial.rebalance.delay.ms': 0,
    'offsets.topic.num.partitions': 1,
    'offsets.topic.replication.factor': 1,
    'transaction.state.log.num.partitions': 1,
    'transaction.state.log.replication.factor': 1,
    'transaction.state.log.min.isr': 1,
    'share.coordinator.state.topic.replication.factor': 1,
    'share.coordinator.state.topic.min.isr': 1,
    'log.cleaner.dedupe.buffer.size': 8 * 1024 * 1024,
    ...settings,
  };
}

/** Starts a broker on a folder, which keeps its topics from one start to the next. */
export async function startKafka(plan: KafkaPlan): Promise<Daemon> {
  const { folder, port, detached } = plan;
  mkdirSync(folder, { recursive: true });
  const [server, logging] = [join(folder, 'server.properties'), join(folder, 'log4j2.properties')];
  const lines = Object.entries(settingsOf(plan)).map(([name, value]) => `${name}=${value}\n`);
  writeFileSync(server, lines.join(''));
  writeFileSync(logging, LOGGING);
  // The quick compiler alone starts sooner, and leaves a small machine's cores to the monitor.
  const java = [
    `-Xmx${plan.heapMib ?? 1024}m`,
    '-XX:TieredStopAtLevel=1',
    '-XX:+UseSerialGC',
    `-Dlog4j2.configurationFile=${logging}`,
  ];
  java.push('-cp', CLASS_PATH);

  if (!existsSync(join(folder, 'data', 'meta.properties'))) {
    const id = `--cluster-id=${plan.clusterId ?? newClusterId()}`;
    const format = ['kafka.tools.StorageTool', 'format', id, '--config', server];
    await promisify(execFile)('java', [...java, ...format]);
  }
  const args = [...java, 'kafka.Kafka', server];
  const ready = /Kafka Server started/;
  return launch({ name: 'Kafka', command: 'java', args, folder, port, ready, detached });
}
