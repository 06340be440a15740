// Which process runs which stage. Alone, a process runs them all; in a cluster, its group decides.
import { limits } from '../grid/limits.js';
import type { ServiceContext } from './context.js';
import { Crew } from './supervisor.js';
import { showLag } from './lag-metrics.js';
import type { Pulse } from '../stages/messages.js';
import type { Groups, Role } from '../log/ports.js';
import type { Progress } from './progress.js';
import { FencedError, runStage, type Running, type StagePlan } from './runner.js';
import type { Stage } from '../stages/stage.js';
import { PULSE_MS } from './stage-health.js';

export interface DutyPlan<Input, S extends Stage<Input>> extends StagePlan<Input, S> {
  /** Adds what lives for as long as this process runs the stage. */
  accompany?(crew: Crew, stage: S): Promise<void> | void;
  pulse?(): Pick<Pulse, 'rejecting'>;
}

export interface Duty extends Running {
  /** In its group, and caught up with all that it holds there, which for a standby is nothing. */
  ready(): boolean;
}

type Term = Running & { progress: Progress };
type Begin = (partition: number, onCheckpoint?: (offset: number) => void) => Promise<Term>;

/** Lets a former owner's last word pass, so that two never take turns at fencing each other. */
const RECLAIM_MS = 1000;

async function beginTerm<Input, S extends Stage<Input>>(
  context: ServiceContext,
  plan: DutyPlan<Input, S>,
): Promise<Term> {
  const { backbone, metrics } = context;
  const crew = new Crew();
  const company = crew.add(new Crew());
  const running = crew.add(await runStage(backbone, plan, context));
  const { progress, stage } = running;
  await crew.assemble(async () => {
    await plan.accompany?.(company, stage);
    showLag(metrics, plan.name, progress, crew);
    crew.every(PULSE_MS, () => {
      const pulse: Pulse = {
        stage: plan.name,
        lagMs: Math.round(progress.lagMs),
        ...plan.pulse?.(),
      };
      return backbone.log.append([{ topic: 'pulses', partition: 0, value: JSON.stringify(pulse) }]);
    });
  });
  return { progress, done: crew.done, stop: () => crew.stop() };
}

/** Runs the stage of each partition that falls to this process, for as long as it does. */
export async function takeDuty<Input, S extends Stage<Input>>(
  context: ServiceContext,
  role: Role,
  planFor: (partition: number) => DutyPlan<Input, S>,
): Promise<Duty> {
  const { groups } = context.backbone;
  const partitions = role === 'shard' ? context.backbone.partitions : 1;
  const begin: Begin = (partition, onCheckpoint) =>
    beginTerm(context, { ...planFor(partition), onCheckpoint });
  if (groups) return shareDuty(context, groups, { role, partitions }, begin);

  const crew = new Crew();
  await crew.assemble(async () => {
    for (let partition = 0; partition < partitions; partition++) crew.add(await begin(partition));
  });
  return { done: crew.done, stop: () => crew.stop(), ready: () => true };
}

function shareDuty(
  { logger }: ServiceContext,
  groups: Groups,
  { role, partitions }: { role: Role; partitions: number },
  begin: Begin,
): Duty {
  const crew = new Crew();
  /** From the claim until the stage has stopped. */
  const terms = new Map<number, { term?: Term; over: Promise<void> }>();
  const fencedAtMs: number[] = [];
  let held: number[] = [];
  let confirmedAtMs = -Infinity;

  async function serve(partition: number) {
    try {
      const term = await begin(partition, (offset) => membership.reached(partition, offset));
      terms.get(partition)!.term = term;
      logger.info({ role, partition }, 'took over');
      if (crew.signal.aborted) await term.stop();
      await term.done;
      logger.info({ role, partition }, 'handed over');
    } catch (error) {
      if (!(error instanceof FencedError)) return crew.fail(error);
      fencedAtMs[partition] = performance.now();
      logger.warn({ role, partition, reason: error.message }, 'fenced');
    } finally {
      terms.delete(partition);
    }
  }

  const release = (partition: number) =>
    terms
      .get(partition)!
      .term?.stop()
      .catch(() => {});

  // A stage starts only on fresh word from the group, so one that was fenced cannot take itself back.
  const membership = groups.join(role, partitions, (confirmed) => {
    if (crew.signal.aborted) return;
    held = confirmed;
    confirmedAtMs = performance.now();
    for (const partition of terms.keys()) if (!held.includes(partition)) void release(partition);
    for (const partition of held) {
      if (terms.has(partition) || confirmedAtMs - fencedAtMs[partition] < RECLAIM_MS) continue;
      terms.set(partition, { over: serve(partition) });
    }
  });
  crew.add(membership);
  crew.defer(async () => {
    for (const partition of terms.keys()) void release(partition);
    await Promise.all([...terms.values()].map(({ over }) => over));
  });

  const isCurrent = (partition: number) => {
    const progress = terms.get(partition)?.term?.progress;
    return progress !== undefined && progress.caughtUp && progress.lagMs < limits.stageLagMs;
  };
  return {
    done: crew.done,
    stop: () => crew.stop(),
    ready: () => performance.now() - confirmedAtMs < limits.sessionMs && held.every(isCurrent),
  };
}
