import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { from, lastValueFrom, merge, race, takeUntil } from 'rxjs';
import { readConfig } from '../../../libs/runtime/config.js';
import { demoGrid } from '../../../libs/generators/demo-grid.js';
import { storm } from '../../../libs/generators/storm.js';
import { withSubstations } from '../../../libs/generators/substations/expand.js';
import { InputError } from '../../../libs/grid/errors.js';
import type { Grid } from '../../../libs/grid/grid.js';
import { withLoadCurve } from '../../../libs/generators/telemetry/load-curve.js';
import { startingPoints } from '../../../libs/generators/telemetry/points.js';
import { playStorm } from '../../monitor/demo.js';
import { interrupted } from '../input/signals.js';
import { warn } from '../output/terminal.js';
import { startAndPrint, type ListenFlags } from './serve.js';
import { printedStream } from './watch.js';

export interface DemoFlags extends Omit<ListenFlags, 'data'> {
  data?: string;
  seed: number;
  buses: number;
  rate: number;
  plainBuses?: boolean;
}

export async function run(flags: DemoFlags): Promise<void> {
  const plain = demoGrid(flags);
  const config = readConfig(flags.config, process.env);
  // Where tokens are needed, the printer gets its own.
  const token = randomUUID();
  if (config.tokens?.length) config.tokens.push({ role: 'viewer', token });
  const data = flags.data ?? mkdtempSync(join(tmpdir(), 'gridwarden-demo-'));
  const stopped = interrupted();
  try {
    const start = async (grid: Grid) => ({
      events: withLoadCurve(storm(grid, flags), grid, flags.seed),
      monitor: await startAndPrint(grid, { ...flags, data }, config, {
        points: startingPoints(grid),
        feedSilence: 0,
      }),
    });
    const { monitor, events } = await start(
      flags.plainBuses ? plain : withSubstations(plain, flags),
    ).catch((error: unknown) => {
      // A kept folder may hold the grid without substations, and then the demo goes on with that.
      if (error instanceof InputError && flags.data && !flags.plainBuses) return start(plain);
      throw error;
    });
    warn(
      `A storm is playing on a generated grid. Open ${monitor.url} for the dashboard; Ctrl-C stops it.`,
    );
    const playing = playStorm(monitor, events, flags.rate);
    const show = merge(playing, printedStream({ url: monitor.url!, token })).pipe(
      takeUntil(race(from(stopped), from(monitor.done))),
    );
    await lastValueFrom(show, { defaultValue: undefined }).finally(() => monitor.stop());
  } finally {
    if (flags.data === undefined) rmSync(data, { recursive: true, force: true });
  }
}
