// Which process runs which stage. Alone, a process runs them all; in a cluster, its group decides.
import { limits } from '../grid/limits.js';
import type { ServiceContext } from './context.js';
import { Supervisor } from './supervisor.js';
import { showLag } from './lag-metrics.js';
import type { Heartbeat } from '../stages/messages.js';
import type { Groups, Role } from '../log/ports.js';
import type { Progress } from './progress.js';
import { FencedError, runStage, type Running, type StagePlan } from './runner.js';
import type { Stage } from '../stages/stage.js';
import { HEARTBEAT_MS, type StageHeartbeat } from './stage-health.js';
import { troublesOf, TroubleWatch, type Trouble } from './troubles.js';

export interface AssignmentPlan<Input, S extends Stage<Input>> extends StagePlan<Input, S> {
  /** Adds what lives for as long as this process runs the stage. */
  onAssigned?(supervisor: Supervisor, stage: S): Promise<void> | void;
  heartbeat?(): Pick<Heartbeat, 'rejecting'>;
  /** Those of what `onAssigned` added. */
  troubles?(): Trouble[];
}

export interface Assignment extends Running {
  /** In its group, and caught up with all that it holds there, which for a standby is nothing. */
  ready(): boolean;
}

type Lease = Running & { progress: Progress; watch: TroubleWatch };

/** A stage's ties to its group. */
interface GroupTies {
  onCheckpoint: (offset: number) => void;
  troubles(): Trouble[];
}

type Begin = (partition: number, group?: GroupTies) => Promise<Lease>;

/** Lets a former owner's last confirmation pass, so that two never take turns at fencing each other. */
const RECLAIM_MS = 1000;

async function beginLease<Input, S extends Stage<Input>>(
  context: ServiceContext,
  plan: AssignmentPlan<Input, S>,
  group?: GroupTies,
): Promise<Lease> {
  const { storage, metrics, logger } = context;
  const supervisor = new Supervisor();
  const dependants = supervisor.add(new Supervisor());
  const running = supervisor.add(await runStage(storage, plan, context));
  const { progress, stage } = running;
  const watch = new TroubleWatch(plan.name, logger);
  await supervisor.assemble(async () => {
    await plan.onAssigned?.(dependants, stage);
    showLag(metrics, plan.name, progress, supervisor);
    supervisor.every(HEARTBEAT_MS, () =>
      watch.look([running, plan, group].flatMap((part) => part?.troubles?.() ?? [])),
    );
    supervisor.every(HEARTBEAT_MS, () => {
      const heartbeat: StageHeartbeat = {
        stage: plan.name,
        lagMs: Math.round(progress.lagMs),
        ...(watch.lasting.length > 0 && { troubles: watch.lasting }),
        ...plan.heartbeat?.(),
      };
      return storage.log.append([
        { topic: 'pulses', partition: 0, value: JSON.stringify(heartbeat) },
      ]);
    });
  });
  return { progress, watch, done: supervisor.done, stop: () => supervisor.stop() };
}

/** Runs the stage of each partition that falls to this process, for as long as it does. */
export async function takeAssignment<Input, S extends Stage<Input>>(
  context: ServiceContext,
  role: Role,
  planFor: (partition: number) => AssignmentPlan<Input, S>,
): Promise<Assignment> {
  const { groups } = context.storage;
  const partitions = role === 'shard' ? context.storage.partitions : 1;
  const begin: Begin = (partition, group) =>
    beginLease(context, { ...planFor(partition), onCheckpoint: group?.onCheckpoint }, group);
  if (groups) return shareAssignment(context, groups, { role, partitions }, begin);

  const supervisor = new Supervisor();
  await supervisor.assemble(async () => {
    for (let partition = 0; partition < partitions; partition++)
      supervisor.add(await begin(partition));
  });
  return { done: supervisor.done, stop: () => supervisor.stop(), ready: () => true };
}

function shareAssignment(
  { logger }: ServiceContext,
  groups: Groups,
  { role, partitions }: { role: Role; partitions: number },
  begin: Begin,
): Assignment {
  const supervisor = new Supervisor();
  /** From the claim until the stage has stopped. */
  const leases = new Map<number, { lease?: Lease; over: Promise<void> }>();
  const fencedAtMs: number[] = [];
  let held: number[] = [];
  let confirmedAtMs = -Infinity;
  const isConfirmed = () => performance.now() - confirmedAtMs < limits.sessionMs;

  async function serve(partition: number) {
    try {
      const lease = await begin(partition, {
        onCheckpoint: (offset) => membership.reached(partition, offset),
        troubles: () =>
          troublesOf({ group: !isConfirmed() && (membership.trouble ?? 'no answer') }),
      });
      leases.get(partition)!.lease = lease;
      logger.info({ role, partition }, 'took over');
      if (supervisor.signal.aborted) await lease.stop();
      await lease.done;
      logger.info({ role, partition }, 'handed over');
    } catch (error) {
      if (!(error instanceof FencedError)) return supervisor.fail(error);
      fencedAtMs[partition] = performance.now();
      logger.warn({ role, partition, reason: error.message }, 'fenced');
    } finally {
      leases.delete(partition);
    }
  }

  const release = (partition: number) =>
    leases
      .get(partition)!
      .lease?.stop()
      .catch(() => {});

  // A stage starts only on a fresh confirmation from the group, so one that was fenced cannot take itself back.
  const membership = groups.join(role, partitions, (confirmed) => {
    if (supervisor.signal.aborted) return;
    held = confirmed;
    confirmedAtMs = performance.now();
    for (const partition of leases.keys()) if (!held.includes(partition)) void release(partition);
    for (const partition of held) {
      if (leases.has(partition) || confirmedAtMs - fencedAtMs[partition] < RECLAIM_MS) continue;
      leases.set(partition, { over: serve(partition) });
    }
  });
  supervisor.add(membership);
  supervisor.defer(async () => {
    for (const partition of leases.keys()) void release(partition);
    await Promise.all([...leases.values()].map(({ over }) => over));
  });

  const isCurrent = (partition: number) => {
    const lease = leases.get(partition)?.lease;
    if (!lease || lease.watch.stale) return false;
    return lease.progress.caughtUp && lease.progress.lagMs < limits.stageLagMs;
  };
  return {
    done: supervisor.done,
    stop: () => supervisor.stop(),
    ready: () => isConfirmed() && held.every(isCurrent),
  };
}
