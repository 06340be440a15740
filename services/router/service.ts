import { Counter } from 'prom-client';
import { toSubmission } from '../../libs/stream/codec.js';
import type { ServiceContext } from '../../libs/stream/context.js';
import { runStage, type Running } from '../../libs/stream/runner.js';
import { Router } from './router.js';

/** A producer gone wrong must not flood the log; the dead letters keep every reason. */
const REJECTION_LOG_MS = 1000;

export function startRouter(context: ServiceContext): Promise<Running> {
  const { backbone, logger, metrics } = context;
  const judged = new Counter({
    name: 'gridwarden_events_total',
    help: 'Events that the router has judged',
    labelNames: ['status'],
    registers: [metrics],
  });
  let loggedAtMs = -Infinity;

  const restore = (parts: Map<string, string>) =>
    new Router(backbone.partitions, parts, ({ status, reason }, offset) => {
      judged.inc({ status });
      if (status !== 'rejected' || performance.now() - loggedAtMs < REJECTION_LOG_MS) return;
      loggedAtMs = performance.now();
      logger.warn({ offset, reason }, 'event rejected');
    });

  return runStage(
    backbone,
    { name: 'router', topic: 'events', decode: (record) => [toSubmission(record)], restore },
    context,
  );
}
