import { Counter } from 'prom-client';
import type { EventResult } from '../../libs/model/schemas.js';
import { toSubmission, type Submission } from '../../libs/stream/codec.js';
import type { ServiceContext } from '../../libs/stream/context.js';
import { takeDuty, type Duty, type DutyPlan } from '../../libs/stream/duty.js';
import type { Parts } from '../../libs/stream/ports.js';
import type { Stage } from '../../libs/stream/stage.js';
import { followVitals, type Vitals } from '../../libs/stream/vitals.js';
import { Rejections } from './rejections.js';
import { Router } from './router.js';

/** A producer gone wrong must not flood the log; the dead letters keep every reason. */
const REJECTION_LOG_MS = 1000;
const SHOWN_CHARS = 16 * 1024;

type OnJudged = (result: EventResult, offset: number, submission: Submission) => void;

/** The router, behind a door that turns away the records which hold no text to judge. */
function guardedRouter(partitions: number, parts: Parts, onJudged: OnJudged): Stage<Submission> {
  let inHand: Submission;
  const router = new Router(partitions, parts, (result, offset) =>
    onJudged(result, offset, inHand),
  );
  return {
    apply(submission, out, offset) {
      inHand = submission;
      if (submission.control || !submission.unreadable)
        return router.apply(submission, out, offset);
      const { reason, shown } = submission.unreadable;
      const time = new Date(submission.arrivalMs).toISOString();
      out.send('dead-letters', { offset, time, reason, text: shown.slice(0, SHOWN_CHARS) });
      onJudged({ status: 'rejected', reason }, offset, submission);
    },
    get settled() {
      return router.settled;
    },
    save: (changed) => router.save(changed),
  };
}

export function startRouter(context: ServiceContext): Promise<Duty> {
  const { backbone, logger, metrics } = context;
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
  let loggedAtMs = -Infinity;

  return takeDuty(context, 'router', (): DutyPlan<Submission, Stage<Submission>> => {
    const rejections = new Rejections();
    let vitals: Vitals | undefined;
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
      restore: (parts) => guardedRouter(backbone.partitions, parts, onJudged),
      // The alerter holds every step that a shard has yet to answer. In one process they take turns.
      mustWait: () => vitals?.shardsAreBusy ?? false,
      async accompany(crew) {
        if (backbone.groups) vitals = await followVitals(backbone, crew);
      },
      pulse: () => ({ rejecting: rejections.standing(Date.now()) }),
    };
  });
}
