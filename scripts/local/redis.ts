import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launch, LOOPBACK, type Daemon } from './daemon.js';

export interface RedisPlan {
  folder: string;
  port: number;
  detached?: boolean;
  settings?: Record<string, string>;
}

export function redisLacks(): string | undefined {
  return spawnSync('redis-server', ['--version']).status === 0 ? undefined : 'redis-server';
}

/** Starts a sentinel that decides alone, and quickly, when the primary at `primaryPort` has failed. */
export function startSentinel(
  folder: string,
  port: number,
  primary: string,
  primaryPort: number,
): Promise<Daemon> {
  const file = join(folder, 'sentinel.conf');
  const lines = [
    `port ${port}`,
    `bind ${LOOPBACK}`,
    `sentinel monitor ${primary} ${LOOPBACK} ${primaryPort} 1`,
    `sentinel down-after-milliseconds ${primary} 2000`,
  ];
  writeFileSync(file, `${lines.join('\n')}\n`);
  const args = [file, '--sentinel'];
  return launch({
    name: 'Sentinel',
    command: 'redis-server',
    args,
    folder,
    port,
    ready: /\+slave/,
  });
}

/** Starts Redis on a folder, which keeps its keys from one start to the next. */
export function startRedis({ folder, port, detached, settings }: RedisPlan): Promise<Daemon> {
  const all = { port: String(port), bind: LOOPBACK, dir: folder, appendonly: 'yes', save: '' };
  const args = Object.entries({ ...all, ...settings }).flatMap(([name, value]) => [
    `--${name}`,
    value,
  ]);
  const ready = /Ready to accept connections/;
  return launch({ name: 'Redis', command: 'redis-server', args, folder, port, ready, detached });
}
