import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const MAIN = fileURLToPath(new URL('../../services/cli/main.js', import.meta.url));

export async function withFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'gridwarden-bench-'));
  return work(folder).finally(() => rmSync(folder, { recursive: true, force: true }));
}

/** Runs a Node.js program that says where it is `listening on`, for as long as `work` takes. */
export async function withServer<T>(
  args: string[],
  work: (url: string, pid: number) => Promise<T>,
): Promise<T> {
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  try {
    const [banner] = (await Promise.race([once(child.stdout, 'data'), exited])) as unknown[];
    const url = /listening on (\S+)/.exec(String(banner))?.[1];
    if (url === undefined) throw new Error(`${args.join(' ')} did not start`);
    return await work(url, child.pid!);
  } finally {
    child.kill();
    await exited;
  }
}

export const serveArgs = (grid: string, data: string): string[] => [
  MAIN,
  'serve',
  '--grid',
  grid,
  '--data',
  data,
  '--port',
  '0',
];

/** The sum of a metric over the series whose labels contain `labels`. */
export async function metric(url: string, name: string, labels = ''): Promise<number> {
  const lines = (await (await fetch(`${url}/metrics`)).text()).split('\n');
  const series = lines.filter((line) => line.split(/[{ ]/)[0] === name && line.includes(labels));
  return series.reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0);
}
