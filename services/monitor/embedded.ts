// Every stage in one process, in memory or on a folder.
import { InputError } from '../../libs/grid/errors.js';
import { openMemory } from '../../libs/log/memory/open.js';
import { Supervisor } from '../../libs/runtime/supervisor.js';
import { newestRules } from '../../libs/stages/load.js';
import { requireTokensBeyondLoopback } from '../gateway/access.js';
import { compose, type Composition } from './composition.js';
import { ensureGrid } from './ensure-grid.js';
import { pointControls } from '../../libs/stages/router/telemetry/settings.js';
import { resolveOptions, type StartOptions } from './options.js';
import { runningMonitor, type RunningMonitor } from './running-monitor.js';
import { packList } from '../../libs/studies/security/live/list.js';

/** Resolves once loaded and caught up. */
export async function startMonitor(options: StartOptions): Promise<RunningMonitor> {
  const { data, partitions, grid } = options;
  const { thresholds, ...settings } = resolveOptions(options);
  if (settings.address) requireTokensBeyondLoopback(settings.address.host, settings.config);

  const storage =
    data === undefined
      ? openMemory(partitions)
      : await (await import('../../libs/log/embedded/open.js')).openEmbedded(data, partitions);
  const supervisor = new Supervisor();
  const { signal } = supervisor;
  let composition!: Composition;
  await supervisor.assemble(async () => {
    composition = await compose(storage, { ...settings, role: 'all' }, supervisor);
    await composition.startStages();
    const { producer } = composition.gateway!;
    const { edition: held } = await producer.control(newestRules, signal);
    // Before a new grid, so that its first flow is already of the model that was asked for.
    if (!held) await producer.control({ type: 'configure', thresholds }, signal);
    if (grid) {
      const target = {
        log: storage.log,
        logger: settings.logger,
        name: data ?? 'the memory',
        another: '--data folder',
      };
      await ensureGrid(producer, grid, target, signal);
    } else {
      const { loading, edition } = await producer.control({ type: 'sync' }, signal);
      if (loading && !edition)
        throw new InputError(`the load into ${data} was interrupted; give --grid again`);
    }
    await producer.control({ type: 'feed', silenceSeconds: settings.feedSilence }, signal);
    const { points } = await producer.control({ type: 'configure', thresholds }, signal);
    for (const control of pointControls(settings, points)) await producer.control(control, signal);
    if (options.list)
      await producer.control({ type: 'list', list: packList(options.list) }, signal);
    await composition.becomeReady();
  });
  return runningMonitor(composition, supervisor);
}
