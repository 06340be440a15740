import { Counter } from 'prom-client';
import { controlRecord, toSubmission, type Submission } from '../../libs/stages/codec.js';
import type { ServiceContext } from '../../libs/runtime/context.js';
import {
  takeAssignment,
  type Assignment,
  type AssignmentPlan,
} from '../../libs/runtime/assignment.js';
import { followHealth, type StageHealth } from '../../libs/runtime/stage-health.js';
import { Rejections } from '../../libs/runtime/rejections.js';
import { secretHider } from '../../libs/runtime/secrets.js';
import { Router, type OnJudged } from '../../libs/stages/router/router.js';
import { showFeed } from './feed-metrics.js';
import { Forwarder } from './forwarder.js';

/** A producer gone wrong must not flood the log; the dead letters keep every reason. */
const REJECTION_LOG_MS = 1000;
const TICK_MS = 1000;

export function startRouter(context: ServiceContext): Promise<Assignment> {
  const { storage, logger, metrics } = context;
  // Counted here and passed on at each scrape, since a labelled counter is slow to step.
  const judged = { accepted: 0, duplicate: 0, rejected: 0 };
  new Counter({
    name: 'gridwarden_events_total',
    help: 'Events that the router has judged',
    labelNames: ['status'],
    registers: [metrics],
    collect() {
      this.reset();
      for (const [status, count] of Object.entries(judged)) this.inc({ status }, count);
    },
  });
  let running: Router | undefined;
  showFeed(metrics, () => running?.telemetry.figures());
  let loggedAtMs = -Infinity;
  const hide = secretHider(context.config ?? {});

  return takeAssignment(context, 'router', (): AssignmentPlan<Submission, Router> => {
    const rejections = new Rejections();
    let health: StageHealth | undefined;
    let forwarder: Forwarder | undefined;
    const onJudged: OnJudged = ({ status, reason }, offset, { arrivalMs, ticket }) => {
      judged[status]++;
      if (status !== 'rejected') return;
      rejections.add(reason!, arrivalMs, ticket !== undefined);
      if (performance.now() - loggedAtMs < REJECTION_LOG_MS) return;
      loggedAtMs = performance.now();
      logger.warn({ offset, reason }, 'event rejected');
    };
    return {
      name: 'router',
      topic: 'events',
      decode: (record) => [toSubmission(record)],
      restore: (entries) => new Router(storage.partitions, entries, onJudged, hide),
      // The alerter holds every step that a shard has yet to answer. In one process they take turns.
      mustWait: () => health?.shardsAreBusy ?? false,
      async onAssigned(supervisor, router) {
        running = router;
        supervisor.defer(() => {
          if (running === router) running = undefined;
        });
        // The router has no clock. Behind a backlog, a tick comes after the scans that it awaits.
        supervisor.every(TICK_MS, async () => {
          if (router.isDue(Date.now())) await storage.log.append([controlRecord({ type: 'tick' })]);
        });
        if (!storage.groups) return;
        health = await followHealth(storage, supervisor);
        forwarder = new Forwarder(context, supervisor);
      },
      troubles: () => forwarder?.troubles() ?? [],
      heartbeat() {
        const reason = rejections.standing(Date.now());
        return { rejecting: reason && hide(reason) };
      },
    };
  });
}
