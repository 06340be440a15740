import type { Logger } from 'pino';
import { collectDefaultMetrics, Registry } from 'prom-client';
import type { Config } from '../../libs/access/config.js';
import type { ServiceContext } from '../../libs/stream/context.js';
import type { Backbone } from '../../libs/stream/ports.js';

/** What the services of one process share, embedded or in a cluster. */
export function serviceContext(backbone: Backbone, logger: Logger, config: Config): ServiceContext {
  const metrics = new Registry();
  collectDefaultMetrics({ register: metrics, eventLoopMonitoringPrecision: 100 });
  const inquiryThread = new URL('inquiry/desk-thread.js', import.meta.url);
  return { backbone, metrics, logger, config, inquiryThread };
}
