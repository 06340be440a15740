// One process of a cluster: a role, or all four, on Kafka and Redis.
import type { Logger } from 'pino';
import type { Config } from '../../libs/runtime/config.js';
import type { Grid } from '../../libs/grid/grid.js';
import type { Summary } from '../../libs/alerts/schemas.js';
import type { Thresholds } from '../../libs/alerts/thresholds.js';
import { controlRecord } from '../../libs/stages/codec.js';
import type { ServiceContext } from '../../libs/runtime/context.js';
import { Supervisor } from '../../libs/runtime/supervisor.js';
import type { Assignment } from '../../libs/runtime/assignment.js';
import type { Address } from '../../libs/runtime/listening.js';
import { openCluster, type ClusterOptions } from '../../libs/log/open-cluster.js';
import type { Role } from '../../libs/log/ports.js';
import { Producer } from '../../libs/runtime/producer.js';
import type { Gateway } from '../gateway/gateway.js';
import { awaitLoad, ensureGrid } from './ensure-grid.js';
import { startHealthServer } from './health-server.js';
import { serviceContext } from './service-context.js';

export type ProcessRole = Role | 'gateway' | 'all';

export interface MemberOptions extends ClusterOptions, Address {
  role: ProcessRole;
  logger: Logger;
  config: Config;
  /** Loaded into a new log; an old one must have begun with the same grid. */
  grid?: Grid;
  /** Take effect if this process runs a router. */
  thresholds: Thresholds;
}

export interface Member {
  url: string;
  /** At the moment that it was ready; only a gateway has one. */
  summary?: Summary;
}

/** Loaded as needed, so that a standby starts without a web framework or the studies. */
const stages: Record<Role, (context: ServiceContext) => Promise<Assignment>> = {
  alerter: async (context) => (await import('../alerter/service.js')).startAlerter(context),
  shard: async (context) => (await import('../shard/service.js')).startShards(context),
  router: async (context) => (await import('../router/service.js')).startRouter(context),
};

/** Starts the role as part of a crew. A gateway resolves once it has caught up with the others. */
export async function joinCluster(options: MemberOptions, supervisor: Supervisor): Promise<Member> {
  const { role, grid, name, host, port, logger } = options;
  const plays = (part: ProcessRole) => role === part || role === 'all';
  const storage = await openCluster(options);
  supervisor.defer(() => storage.close());
  const context = serviceContext(storage, logger, options.config);
  const assignments: Assignment[] = [];
  let started = false;

  // The front starts first, to answer health checks, and stops first, to take no more events.
  const behind = supervisor.add(new Supervisor());
  const isReady = () => started && assignments.every((assignment) => assignment.ready());
  const front: { url: string; gateway?: Gateway } = supervisor.add(
    plays('gateway')
      ? await (await import('../gateway/service.js')).startGateway(context, { host, port })
      : await startHealthServer({ host, port }, context.metrics, isReady),
  );
  const { url, gateway } = front;

  // Said before any router answers a gateway, which would otherwise take the empty grid for ready.
  if (grid) {
    await storage.log.append([controlRecord({ type: 'load-begin', load: '', attributes: {} })]);
  }
  if (plays('router')) {
    const { thresholds } = options;
    await storage.log.append([controlRecord({ type: 'configure', thresholds })]);
  }
  for (const part of Object.keys(stages) as Role[]) {
    if (plays(part)) assignments.push(behind.add(await stages[part](context)));
  }

  if (gateway || grid) logger.info({ url }, 'waiting for the other stages');
  if (grid) {
    const producer = new Producer(storage.log);
    const receipts = behind.add(await producer.start());
    await ensureGrid(producer, grid, { name, another: '--name' }, supervisor.signal);
    await receipts.stop();
  }
  if (gateway) {
    // The first answer shows that a router is up; only the next is sure to know of its grid.
    await gateway.producer.control({ type: 'sync' }, supervisor.signal);
    await awaitLoad(gateway.producer, supervisor.signal);
    await gateway.catchUp();
  }
  started = true;
  return { url, summary: gateway?.feed.view.summary };
}
