import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { exhaustMap, from, interval, lastValueFrom, merge, race, takeUntil } from 'rxjs';
import { readConfig } from '../../../libs/runtime/config.js';
import { Client } from '../../../libs/client/client.js';
import { demoGrid } from '../../../libs/generators/demo-grid.js';
import { storm } from '../../../libs/generators/storm.js';
import { interrupted } from '../input/signals.js';
import { warn } from '../output/terminal.js';
import { announce, type ListenFlags } from './serve.js';
import { printedStream } from './watch.js';

export interface DemoFlags extends Omit<ListenFlags, 'data'> {
  data?: string;
  seed: number;
  buses: number;
  rate: number;
}

const SHORTEST_TICK_MS = 10;

export async function run(flags: DemoFlags): Promise<void> {
  const grid = demoGrid(flags);
  const events = storm(grid, flags);
  const config = readConfig(flags.config, process.env);
  // Where tokens are needed, the storm and its printer get their own.
  const [producer, viewer] = (['producer', 'viewer'] as const).map((role) => ({
    role,
    token: randomUUID(),
  }));
  if (config.tokens?.length) config.tokens.push(producer, viewer);
  const data = flags.data ?? mkdtempSync(join(tmpdir(), 'gridwarden-demo-'));
  const stopped = interrupted();
  try {
    const monitor = await announce(grid, { ...flags, data }, config);
    // On a kept folder the storm goes on from where it was, so that its outages get their repairs.
    for (let played = monitor.summary().seq; played > 0; played--) events.next();
    warn(
      `A storm is playing on a generated grid. Open ${monitor.url} for the dashboard; Ctrl-C stops it.`,
    );

    const client = new Client(monitor.url, producer);
    const length = Math.ceil((flags.rate * SHORTEST_TICK_MS) / 1000);
    const playing = interval((1000 * length) / flags.rate).pipe(
      exhaustMap(() => client.send(Array.from({ length }, () => events.next().value))),
    );
    const show = merge(playing, printedStream({ url: monitor.url, token: viewer.token })).pipe(
      takeUntil(race(from(stopped), from(monitor.done))),
    );
    await lastValueFrom(show, { defaultValue: undefined }).finally(() => monitor.stop());
  } finally {
    if (flags.data === undefined) rmSync(data, { recursive: true, force: true });
  }
}
