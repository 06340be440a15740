import type { Logger } from 'pino';
import { collectDefaultMetrics, Registry } from 'prom-client';
import type { Config } from '../../libs/runtime/config.js';
import type { ServiceContext } from '../../libs/runtime/context.js';
import type { Storage } from '../../libs/log/ports.js';

/** What the services of one process share, embedded or in a cluster. */
export function serviceContext(storage: Storage, logger: Logger, config: Config): ServiceContext {
  const metrics = new Registry();
  collectDefaultMetrics({ register: metrics, eventLoopMonitoringPrecision: 100 });
  const queryThread = new URL('../gateway/queries/query-thread.js', import.meta.url);
  return { storage, metrics, logger, config, queryThread };
}
