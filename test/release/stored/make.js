// Writes the fixture of a build's format version: node test/release/stored/make.js [BUILT-CLONE]
import { Redis } from 'ioredis';
import kafkajs from 'kafkajs';
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Servers } from '../../../dist/scripts/local/servers.js';
import { packFolder, takeHashes, takeTopics, writePacked } from './images.js';
import { carryOn, observe } from './observe.js';
import { startReceiver } from './receiver.js';
import * as story from './story.js';

const SUBSCRIPTION = { name: 'pager', filter: { kind: ['supply-loss'] } };
/** Long enough for the studies to finish, and for a failing webhook to raise its alert. */
const SETTLE_MS = 5000;

const clone = resolve(process.argv[2] ?? '.');
const built = (path) => pathToFileURL(join(clone, 'dist', path)).href;
const { Client } = await import(built('index.js'));
const { FORMAT_VERSION } = await import(built('libs/log/format.js'));
const NAME = `format-${FORMAT_VERSION}`;
const target = fileURLToPath(new URL(`../fixtures/${NAME}`, import.meta.url));
if (existsSync(target)) throw new Error(`${target} exists, and a fixture is never written twice`);

const servers = new Servers();
const draft = join(servers.folder, 'fixture');
const grid = join(draft, 'grid.json');
// The feed would otherwise have fallen silent by the time that the data is opened.
const SETTINGS = { partitions: story.PARTITIONS, feedSilence: 0 };
const flags = Object.entries({ ...SETTINGS, ...story.THRESHOLDS }).map(
  ([name, value]) => `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}=${value}`,
);

async function run(args) {
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  process.on('exit', () => child.kill('SIGKILL'));
  const ended = once(child, 'exit');
  const [output] = await Promise.race([once(child.stdout, 'data'), ended]);
  const [url] = /http\S+/.exec(output) ?? assert.fail('the monitor did not start');
  return { url, client: new Client(url), stop: (signal) => (child.kill(signal), ended) };
}

function serve(config, ...more) {
  const file = join(servers.folder, 'config.json');
  writeFileSync(file, JSON.stringify(config));
  const main = fileURLToPath(built('services/cli/main.js'));
  const quiet = ['--port=0', '--log-level=error'];
  return run([main, 'serve', '--grid', grid, '--config', file, ...quiet, ...flags, ...more]);
}

/** For the options that only the library has. */
function runLibrary(given) {
  const options = { port: 0, ...SETTINGS, thresholds: story.THRESHOLDS, ...given };
  const program = `import { createMonitor } from ${JSON.stringify(built('index.js'))};
    const monitor = await createMonitor(${JSON.stringify(options)});
    process.on('SIGTERM', () => monitor.stop().then(() => process.exit()));
    console.log(monitor.url);`;
  const file = join(servers.folder, 'library.mjs');
  writeFileSync(file, program);
  return run([file]);
}

/** Plays the story to a crash, and returns the answers before it and after it. */
async function record({ place, start, resume, crashed }) {
  const receiver = await startReceiver();
  let monitor = await start(receiver.config);
  await receiver.subscribe(monitor.url, SUBSCRIPTION);
  await story.opening(monitor.client);
  await sleep(SETTLE_MS);
  assert.equal(receiver.cursors.length, 1);
  receiver.open = false;
  for (const act of [story.changes, story.telemetry, story.switching]) {
    await act(monitor.client);
    await sleep(SETTLE_MS);
  }
  await monitor.stop('SIGTERM');

  monitor = await runLibrary({ ...place, config: receiver.config, snapshotEvents: 1 });
  await sleep(2 * SETTLE_MS);
  const metrics = await (await fetch(`${monitor.url}/metrics`)).text();
  assert.match(metrics, /^gridwarden_snapshot_seq [1-9]/m, 'no snapshot was taken');
  await monitor.stop('SIGTERM');

  monitor = await resume(receiver.config);
  await story.afterCheckpoint(monitor.client);
  await sleep(SETTLE_MS);
  const stored = await observe(monitor.client);
  await monitor.stop('SIGKILL');
  await crashed();

  monitor = await start(receiver.config);
  const sequel = await carryOn(monitor.client, story.SEQUEL);
  await monitor.stop('SIGKILL');
  receiver.close();
  return { stored, sequel };
}

function recordEmbedded() {
  const data = join(servers.folder, 'data');
  return record({
    place: { data },
    start: (config) => serve(config, '--data', data),
    resume: (config) => runLibrary({ data, config, checkpointMs: 1e9 }),
    crashed: () => packFolder(data, join(draft, 'folder')),
  });
}

async function recordCluster() {
  await servers.start();
  const { kafkaAddress, redisUrl } = servers;
  const start = (config) =>
    serve(config, '--kafka', kafkaAddress, '--redis', redisUrl, '--name', NAME);
  return record({
    place: { kafka: kafkaAddress, redis: redisUrl, name: NAME },
    start,
    // Taken this early, the checkpoints are those of a crash before the next ones.
    async resume(config) {
      const redis = new Redis(redisUrl);
      writePacked(join(draft, 'redis.json.gz'), await takeHashes(redis, NAME));
      redis.disconnect();
      return start(config);
    },
    async crashed() {
      const kafka = new kafkajs.Kafka({ brokers: [kafkaAddress], logLevel: 0 });
      const clients = [kafka.admin(), kafka.consumer({ groupId: 'copy' })];
      await Promise.all(clients.map((client) => client.connect()));
      const topics = await takeTopics(...clients, NAME);
      await Promise.all(clients.map((client) => client.disconnect()));
      const moves = JSON.stringify(topics[`${NAME}.commands`]).match(/\\"drop\\"/g) ?? [];
      assert.ok(moves.length >= 2, 'the story no longer moves regions between partitions');
      writePacked(join(draft, 'kafka.json.gz'), topics);
    },
  });
}

try {
  mkdirSync(draft);
  writeFileSync(grid, story.edition(1));
  const commit = String(execFileSync('git', ['rev-parse', '--short', 'HEAD'], { cwd: clone }));
  const about = { commit: commit.trim(), name: NAME, flags, sequel: story.SEQUEL };
  writeFileSync(join(draft, 'about.json'), `${JSON.stringify(about, null, 2)}\n`);
  writePacked(join(draft, 'folder-answers.json.gz'), await recordEmbedded());
  writePacked(join(draft, 'cluster-answers.json.gz'), await recordCluster());
  cpSync(draft, target, { recursive: true });
  console.log(`Wrote ${target}`);
} finally {
  await servers.remove();
}
