import { pino, type Logger } from 'pino';
import { checkConfig, type Config } from '../../libs/runtime/config.js';
import { DEFAULT_HOST, DEFAULT_PORT } from '../../libs/client/address.js';
import { InputError } from '../../libs/grid/errors.js';
import type { Grid } from '../../libs/grid/grid.js';
import type { Summary } from '../../libs/alerts/schemas.js';
import { resolveThresholds } from '../../libs/alerts/thresholds.js';
import { Supervisor } from '../../libs/runtime/supervisor.js';
import { openEmbedded } from '../../libs/log/embedded/open.js';
import { startAlerter } from '../alerter/service.js';
import { requireTokensBeyondLoopback } from '../gateway/access.js';
import { startGateway, type RunningGateway } from '../gateway/service.js';
import { startRouter } from '../router/service.js';
import { startShards } from '../shard/service.js';
import { ensureGrid } from './ensure-grid.js';
import { checkPartitions, type PipelineOptions } from '../../libs/history/replay/pipeline.js';
import { serviceContext } from './service-context.js';

export interface MonitorOptions extends PipelineOptions {
  /** The folder of the embedded log and store. */
  data: string;
  /** Loaded into a new folder; an old one must have begun with the same grid. */
  grid?: Grid;
  host?: string;
  /** 0 takes any free port. */
  port?: number;
  /** Tokens, host names and the allow-list of webhooks. */
  config?: Config;
  /** Silent if absent. */
  logger?: Logger;
  /** The least time between two checkpoints of a stage. */
  checkpointMs?: number;
}

export interface Monitor {
  url: string;
  summary(): Summary;
  /** Resolves after `stop`; rejects if the monitor fails. */
  done: Promise<void>;
  /** Checkpoints every stage and releases the folder. */
  stop(): Promise<void>;
}

/** Runs every stage in this process, on the embedded store. Resolves once loaded and caught up. */
export async function startMonitor(options: MonitorOptions): Promise<Monitor> {
  const { data, host = DEFAULT_HOST, port = DEFAULT_PORT, partitions, checkpointMs } = options;
  const thresholds = resolveThresholds(options.thresholds);
  if (partitions !== undefined) checkPartitions(partitions);
  const config = checkConfig(options.config ?? {});
  requireTokensBeyondLoopback(host, config);

  const storage = await openEmbedded(data, partitions);
  const logger = options.logger ?? pino({ enabled: false });
  const context = { ...serviceContext(storage, logger, config), checkpointMs };
  const supervisor = new Supervisor();
  supervisor.defer(() => storage.close());
  let front!: RunningGateway;
  await supervisor.assemble(async () => {
    // The gateway starts first, to answer health checks, and stops first, to take no more events.
    const stages = supervisor.add(new Supervisor());
    front = supervisor.add(await startGateway(context, { host, port }));
    stages.add(await startAlerter(context));
    stages.add(await startShards(context));
    stages.add(await startRouter(context));

    const { producer } = front.gateway;
    if (options.grid) {
      await ensureGrid(
        producer,
        options.grid,
        { name: data, another: '--data folder' },
        supervisor.signal,
      );
    } else {
      const { loading, edition } = await producer.control({ type: 'sync' }, supervisor.signal);
      if (loading && !edition)
        throw new InputError(`the load into ${data} was interrupted; give --grid again`);
    }
    await producer.control({ type: 'configure', thresholds }, supervisor.signal);
    await front.gateway.catchUp();
  });
  return handle(front, supervisor);
}

/** Apart from `startMonitor`, whose closures would keep the caller's copy of the grid alive. */
function handle({ url, gateway }: RunningGateway, supervisor: Supervisor): Monitor {
  return {
    url,
    summary: () => gateway.feed.view.summary,
    done: supervisor.done,
    stop: () => supervisor.stop(),
  };
}
