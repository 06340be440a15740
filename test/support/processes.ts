// The built command line, run as a user would run it.
import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished, vi } from 'vitest';

const MAIN = fileURLToPath(new URL('../../dist/services/cli/main.js', import.meta.url));

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 10 });

/** A folder that goes when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'gridwarden-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function scratchFile(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

export const jsonLines = (items) => items.map((item) => `${JSON.stringify(item)}\n`).join('');
export const parseLines = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** Starts a command, which is killed if it outlives the test. */
export function launch(args, { input = '', env = {}, program = [process.execPath, MAIN] } = {}) {
  const child = spawn(program[0], [...program.slice(1), ...args.map(String)], {
    // Node.js would parse extra certificates at every start, and no test leaves the loopback.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env },
  });
  const run = {
    stdout: '',
    stderr: '',
    status: undefined,
    ended: new Promise((resolve) =>
      child.on('close', (code, signal) => {
        run.status = code ?? signal;
        resolve(run);
      }),
    ),
    kill: (signal) => (child.kill(signal), run.ended),
  };
  child.stdout.setEncoding('utf8').on('data', (text) => (run.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (run.stderr += text));
  child.stdin.end(input);
  onTestFinished(() => run.kill('SIGKILL'));
  return run;
}

export const gridwarden = (...args) => launch(args).ended;

/** Starts `serve` or `demo`, on a free port unless told, and waits until it is ready. */
export const listening = (...args) =>
  whenListening(launch(args.includes('--port') ? args : [...args, '--port', 0]));

export async function whenListening(run) {
  const banner = () => /listening on (\S+)/.exec(run.stdout);
  await eventually(() => {
    if (!banner() && run.status === undefined) throw new Error(`not ready: ${run.stderr}`);
  });
  if (!banner()) throw new Error(`ended with ${run.status}: ${run.stderr}`);
  return Object.assign(run, { url: banner()[1] });
}

/** Gathers a client's stream until the test ends. */
export function collect(client, options?) {
  const seen = { alerts: [], summaries: [], error: undefined };
  const subscription = client.stream(options).subscribe({
    next(message) {
      if (message.type === 'alert') seen.alerts.push(message);
      if (message.type === 'summary') seen.summaries.push(message.summary);
    },
    error: (error) => (seen.error = error),
  });
  onTestFinished(() => subscription.unsubscribe());
  const reaches = (seq) =>
    eventually(() => {
      if (!(seen.summaries.at(-1)?.seq >= seq)) throw seen.error ?? new Error(`no seq ${seq} yet`);
    });
  return Object.assign(seen, { reaches });
}

/** An undated event's alerts carry its arrival, which no two runs share. */
export const timeless = (alert) => ({ ...alert, time: undefined, raisedTime: undefined });

/** The alerts that follow from the events alone. When a study's come depends on the machine. */
export const perEvent = (messages) =>
  messages
    .map(({ alert }) => alert)
    .filter(({ kind }) => ['islanding', 'supply-loss', 'connectivity-loss'].includes(kind))
    .map(timeless);
