// Starts and stops a Kafka and a Redis on loopback, for running a cluster without Docker.
import { Command } from 'commander';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../libs/grid/errors.js';
import { whole } from '../../libs/formats/number-flags.js';
import { freePort, LOOPBACK, type Daemon } from './daemon.js';
import { installKafka, ROOT, startKafka } from './kafka.js';
import { redisLacks, startRedis } from './redis.js';

interface Flags {
  dir: string;
  kafkaPort: number;
  redisPort: number;
  wipe?: boolean;
}

const SERVERS = ['kafka', 'redis'];
const STOP_MS = 60_000;

/** With its start and its command, a process cannot be taken for a later one of the same id. */
function describe(pid: number): string {
  const args = ['-o', 'lstart=', '-o', 'comm=', '-p', String(pid)];
  const zombie = spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' });
  if (zombie.error) throw new Error('this needs the `ps` command');
  return zombie.stdout.includes('Z')
    ? ''
    : spawnSync('ps', args, { encoding: 'utf8' }).stdout.trim();
}

const notePath = (dir: string, server: string) => join(dir, server, 'process.json');

function runningPid(dir: string, server: string): number | undefined {
  const path = notePath(dir, server);
  if (!existsSync(path)) return undefined;
  const noted = JSON.parse(readFileSync(path, 'utf8')) as { pid: number; description: string };
  return describe(noted.pid) === noted.description ? noted.pid : undefined;
}

async function start({ dir, kafkaPort, redisPort }: Flags): Promise<void> {
  if (redisLacks()) throw new Error('redis-server is missing; on Debian, install redis-server');
  if (SERVERS.every((server) => runningPid(dir, server)))
    throw new Error('both are running already');
  installKafka();
  async function ensure(server: string, begin: (folder: string) => Promise<Daemon>) {
    if (runningPid(dir, server)) return;
    const { pid } = await begin(resolve(dir, server));
    writeFileSync(notePath(dir, server), JSON.stringify({ pid, description: describe(pid) }));
  }
  const controllerPort = await freePort();
  await ensure('redis', (folder) => startRedis({ folder, port: redisPort, detached: true }));
  await ensure('kafka', (folder) =>
    startKafka({ folder, port: kafkaPort, controllerPort, detached: true }),
  );
  console.log(`--kafka ${LOOPBACK}:${kafkaPort} --redis redis://${LOOPBACK}:${redisPort}`);
}

async function stop({ dir, wipe }: Flags): Promise<void> {
  for (const server of SERVERS) {
    const pid = runningPid(dir, server);
    if (pid) process.kill(pid, 'SIGTERM');
    const deadlineMs = performance.now() + STOP_MS;
    while (pid && runningPid(dir, server)) {
      if (performance.now() > deadlineMs) process.kill(pid, 'SIGKILL');
      await sleep(200);
    }
    // Only a folder that a start has used, whatever `--dir` names.
    if (wipe && existsSync(notePath(dir, server))) rmSync(join(dir, server), { recursive: true });
  }
}

const program = new Command('cluster').description('a local Kafka and Redis');
const inFolder = (name: string) =>
  program.command(name).option('--dir <dir>', 'their data and logs', join(ROOT, '.cache', 'local'));

program.command('install').description("fetch Kafka's jars with Maven").action(installKafka);
inFolder('start')
  .description('start both, and print the flags for `gridwarden serve`')
  .option('--kafka-port <n>', "Kafka's port", whole(1, 65535), 9092)
  .option('--redis-port <n>', "Redis's port", whole(1, 65535), 6379)
  .action(start);
inFolder('stop').description('stop both').option('--wipe', 'delete their data too').action(stop);
inFolder('status')
  .description('say which are running')
  .action(({ dir }: Flags) => {
    for (const server of SERVERS) {
      const pid = runningPid(dir, server);
      console.log(`${server}: ${pid ? `running as process ${pid}` : 'stopped'}`);
    }
  });

await program.parseAsync().catch((error: unknown) => {
  console.error(`cluster: ${messageOf(error)}`);
  process.exitCode = 1;
});
