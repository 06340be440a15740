import { spawn } from 'node:child_process';
import { closeSync, mkdirSync, openSync, readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const LOOPBACK = '127.0.0.1';

const START_MS = 180_000;
const POLL_MS = 50;

export interface Daemon {
  pid: number;
  /** Resolves once the process has ended. */
  stop(signal?: NodeJS.Signals): Promise<void>;
}

export interface Launch {
  name: string;
  command: string;
  args: string[];
  folder: string;
  port: number;
  /** What its log says once it serves. */
  ready: RegExp;
  /** Whether it outlives this process. */
  detached?: boolean;
}

export function isListening(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(port, LOOPBACK, () => (socket.destroy(), resolve(true)));
    socket.on('error', () => resolve(false));
  });
}

const given = new Set<number>();

/** Below the range that the system hands to outgoing connections, so it stays free over a restart. */
export async function freePort(): Promise<number> {
  for (;;) {
    const port = 12_000 + Math.floor(Math.random() * 18_000);
    const server = createServer();
    const free = await new Promise((resolve) =>
      server
        .on('error', () => resolve(false))
        .listen(port, LOOPBACK, () => server.close(() => resolve(true))),
    );
    if (free && given.size < given.add(port).size) return port;
  }
}

/** Starts a server with its log in its folder, and resolves once it serves. */
export async function launch(plan: Launch): Promise<Daemon> {
  const { name, command, args, folder, port, ready, detached } = plan;
  if (await isListening(port)) throw new Error(`port ${port}, meant for ${name}, is in use`);
  mkdirSync(folder, { recursive: true });
  const logPath = join(folder, 'output.log');
  const log = openSync(logPath, 'w');
  const child = spawn(command, args, { cwd: folder, detached, stdio: ['ignore', log, log] });
  closeSync(log);

  let ending: string | undefined;
  const kill = () => void child.kill('SIGKILL');
  const ended = new Promise<void>((resolve) => {
    const end = (why: string) => {
      ending = why;
      process.off('exit', kill);
      resolve();
    };
    child.on('error', (error) => end(error.message)).on('exit', () => end('it ended'));
  });
  process.on('exit', kill);

  const deadlineMs = performance.now() + START_MS;
  for (let output; !ready.test((output = readFileSync(logPath, 'utf8'))); await sleep(POLL_MS)) {
    if (ending === undefined && performance.now() < deadlineMs) continue;
    kill();
    throw new Error(
      `${name} did not start: ${ending ?? 'it took too long'}\n${output.slice(-2000)}`,
    );
  }
  if (detached) {
    process.off('exit', kill);
    child.unref();
  }
  return { pid: child.pid!, stop: (signal = 'SIGTERM') => (child.kill(signal), ended) };
}
