// The services of one process, put together in the same way on any storage.
import type { Logger } from 'pino';
import { collectDefaultMetrics, Registry } from 'prom-client';
import type { Role, Storage } from '../../libs/log/ports.js';
import type { Assignment } from '../../libs/runtime/assignment.js';
import type { Config } from '../../libs/runtime/config.js';
import type { ServiceContext } from '../../libs/runtime/context.js';
import type { Address } from '../../libs/runtime/listening.js';
import { hidingSecrets } from '../../libs/runtime/secrets.js';
import { Supervisor } from '../../libs/runtime/supervisor.js';
import type { Gateway } from '../gateway/gateway.js';
import { startHealthServer } from './health-server.js';
import { Snapshotter, type SnapshotSettings } from './snapshotter.js';

export type ProcessRole = Role | 'study' | 'gateway' | 'all';

export const runs = (role: ProcessRole, service: ProcessRole): boolean =>
  role === service || role === 'all';

/** In the order of starting. Loaded as needed, so that a standby starts without the studies. */
const stages: Record<Role, (context: ServiceContext) => Promise<Assignment>> = {
  alerter: async (context) => (await import('../alerter/service.js')).startAlerter(context),
  shard: async (context) => (await import('../shard/service.js')).startShards(context),
  router: async (context) => (await import('../router/service.js')).startRouter(context),
};

export interface CompositionOptions extends SnapshotSettings {
  role: ProcessRole;
  /** Without one, no port is opened. */
  address?: Address;
  logger: Logger;
  config: Config;
  checkpointMs?: number;
}

export interface Composition {
  url?: string;
  /** If the role has one. */
  gateway?: Gateway;
  /** Stops after the gateway, and before the storage closes. */
  stages: Supervisor;
  startStages(): Promise<void>;
  /** Call once the grid is in the log. A gateway catches up, and `/readyz` then passes. */
  becomeReady(): Promise<void>;
}

/**
 * Starts the gateway or the health server: first, to answer health checks, and so that it stops
 * first, to take no more events. The supervisor owns the storage from here on.
 */
export async function compose(
  storage: Storage,
  { role, address, logger, config, checkpointMs, retainMs, snapshotEvents }: CompositionOptions,
  supervisor: Supervisor,
): Promise<Composition> {
  supervisor.defer(() => storage.close());
  const metrics = new Registry();
  collectDefaultMetrics({ register: metrics, eventLoopMonitoringPrecision: 100 });
  const queryThread = new URL('../gateway/queries/query-thread.js', import.meta.url);
  const context: ServiceContext = {
    storage,
    metrics,
    logger: hidingSecrets(logger, config),
    config,
    queryThread,
    checkpointMs,
    startSnapshots: () => new Snapshotter(context, { retainMs, snapshotEvents }),
  };
  const stageSupervisor = supervisor.add(new Supervisor());
  const assignments: Assignment[] = [];
  let started = false;

  let url: string | undefined;
  let gateway: Gateway | undefined;
  if (runs(role, 'gateway')) {
    const { startGateway } = await import('../gateway/service.js');
    ({ url, gateway } = supervisor.add(await startGateway(context, address)));
  } else if (address) {
    const isReady = () => started && assignments.every((assignment) => assignment.ready());
    ({ url } = supervisor.add(await startHealthServer(address, metrics, isReady)));
  }
  return {
    url,
    gateway,
    stages: stageSupervisor,
    async startStages() {
      for (const stage of Object.keys(stages) as Role[]) {
        if (runs(role, stage)) assignments.push(stageSupervisor.add(await stages[stage](context)));
      }
      if (role !== 'study') return;
      const { startStudyWorker } = await import('../study/service.js');
      assignments.push(stageSupervisor.add(startStudyWorker(context)));
    },
    async becomeReady() {
      await gateway?.catchUp();
      started = true;
    },
  };
}
