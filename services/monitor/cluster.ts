// One process of a cluster: a role, or all four, on Kafka and Redis.
import type { Logger } from 'pino';
import type { Thresholds } from '../../libs/alerts/thresholds.js';
import type { Grid } from '../../libs/grid/grid.js';
import { openCluster, type ClusterOptions } from '../../libs/log/open-cluster.js';
import { Producer } from '../../libs/runtime/producer.js';
import type { Supervisor } from '../../libs/runtime/supervisor.js';
import { controlRecord } from '../../libs/stages/codec.js';
import { newestRules } from '../../libs/stages/load.js';
import { requireTokensBeyondLoopback } from '../gateway/access.js';
import { compose, runs, type Composition, type CompositionOptions } from './composition.js';
import { awaitLoad, ensureGrid } from './ensure-grid.js';
import { pointControls, type FeedSettings } from '../../libs/stages/router/telemetry/settings.js';
import { packList, type LiveList } from '../../libs/studies/security/live/list.js';

export interface MemberOptions extends ClusterOptions, CompositionOptions, FeedSettings {
  logger: Logger;
  /** Loaded into a new log; an old one must have begun with the same grid. */
  grid?: Grid;
  /** Take effect if this process runs a router. */
  thresholds: Thresholds;
  list?: LiveList;
}

/** Starts the role under a supervisor. A gateway resolves once it has caught up with the others. */
export async function joinCluster(
  options: MemberOptions,
  supervisor: Supervisor,
): Promise<Composition> {
  const { role, grid, name, address, config, logger, thresholds } = options;
  if (address && runs(role, 'gateway')) requireTokensBeyondLoopback(address.host, config);
  const storage = await openCluster(options);
  const composition = await compose(storage, options, supervisor);
  const { url, gateway } = composition;

  await storage.log.append([controlRecord(newestRules)]);
  // Said before any router answers a gateway, which would otherwise take the empty grid for ready.
  if (grid) {
    await storage.log.append([controlRecord({ type: 'load-begin', load: '', attributes: {} })]);
  }
  if (runs(role, 'router')) {
    await storage.log.append([
      controlRecord({ type: 'configure', thresholds }),
      controlRecord({ type: 'feed', silenceSeconds: options.feedSilence }),
    ]);
  }
  await composition.startStages();

  if (gateway || grid) logger.info({ url }, 'waiting for the other stages');
  if (grid || options.points) {
    const producer = new Producer(storage.log);
    const receipts = composition.stages.add(await producer.start());
    if (grid)
      await ensureGrid(
        producer,
        grid,
        { log: storage.log, logger, name, another: '--name' },
        supervisor.signal,
      );
    const { signal } = supervisor;
    const { points } = await awaitLoad(producer, signal);
    for (const control of pointControls(options, points)) await producer.control(control, signal);
    await receipts.stop();
  }
  if (options.list)
    await storage.log.append([controlRecord({ type: 'list', list: packList(options.list) })]);
  if (gateway) {
    // The first answer shows that a router is up; only the next is sure to know of its grid.
    await gateway.producer.control({ type: 'sync' }, supervisor.signal);
    await awaitLoad(gateway.producer, supervisor.signal);
  }
  await composition.becomeReady();
  return composition;
}
