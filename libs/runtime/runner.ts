import { setTimeout as sleep } from 'node:timers/promises';
import { concatMap, defer, lastValueFrom, map, repeat, takeWhile, tap } from 'rxjs';
import { messageOf } from '../grid/errors.js';
import { limits } from '../grid/limits.js';
import { PackingOutbox } from '../stages/codec.js';
import type { Storage, ChangedEntries, LogRecord, CheckpointEntries, Topic } from '../log/ports.js';
import { IDLE_MS, Progress } from './progress.js';
import { claimOrRebuild } from './rebuild.js';
import type { Stage } from '../stages/stage.js';
import { troublesOf, Wait, type Trouble } from './troubles.js';

export interface StagePlan<Input, S extends Stage<Input>> {
  /** Of its checkpoint. */
  name: string;
  topic: Topic;
  partition?: number;
  /** Set if this stage is the topic's only reader, so that what it has checkpointed may go. */
  consumes?: boolean;
  /** Set if many run this stage at once. The newest keeps the checkpoint, and the rest go on without. */
  shared?: boolean;
  /** Set if, without a checkpoint, it needs only what the topic still holds. */
  fromOldest?: boolean;
  /** Set if it need not be prompt. Once caught up it rests this long, and so reads far less often. */
  restMs?: number;
  decode(record: LogRecord): Iterable<Input>;
  restore(entries: CheckpointEntries): S;
  /** Called once the outputs of a batch of records are acknowledged. */
  afterBatch?(stage: S): void;
  /** Asked between the batches of a backlog. New input alone is never held up. */
  mustWait?(): boolean;
  onCheckpoint?(offset: number): void;
}

export interface RunOptions {
  checkpointMs?: number;
}

export interface Running {
  /** Resolves after `stop`; rejects if the work fails. */
  readonly done: Promise<void>;
  stop(): Promise<void>;
}

export interface RunningStage<S> extends Running {
  stage: S;
  progress: Progress;
  /** What it cannot do at this moment. */
  troubles(): Trouble[];
  /** Whether its checkpoint is still its own. */
  holds(): Promise<boolean>;
}

/** Another owner has claimed the stage's checkpoint, or the store has lost it. */
export class FencedError extends Error {}

const CHECKPOINT_MS = 2000;
const SHORTEST_WAIT_MS = 50;

/** Restores a stage, then feeds it: read, apply, append the outputs, and now and then checkpoint. */
export async function runStage<Input, S extends Stage<Input>>(
  storage: Storage,
  plan: StagePlan<Input, S>,
  { checkpointMs = CHECKPOINT_MS }: RunOptions = {},
): Promise<RunningStage<S>> {
  const { log, checkpoints } = storage;
  const { name, topic, partition = 0 } = plan;
  const { epoch, offset: start, entries } = await claimOrRebuild(storage, plan);
  const reader = await log.read(topic, partition, start).catch((error: unknown) => {
    const from = start === 0 ? 'has no checkpoint, and' : 'has an old checkpoint, and';
    throw new Error(`${name} ${from} cannot be rebuilt: ${messageOf(error)}`, { cause: error });
  });
  const stage = plan.restore(entries);
  entries.clear();
  const progress = new Progress();
  const outbox = new PackingOutbox();
  let offset = start;
  let savedOffset = start;
  let dueAtMs = nextDueMs();
  let saving: Promise<void> | undefined;
  let failure: { error: unknown } | undefined;
  let stopping = false;
  let owner = true;
  const [appending, checkpointing, releasing] = [new Wait(), new Wait(), new Wait()];
  let release: Promise<void> | undefined;
  let releaseFault: string | undefined;

  /** Uneven, so that the stages of one process do not all pause for theirs at once. */
  function nextDueMs() {
    return performance.now() + checkpointMs * (1 + Math.random() / 4);
  }

  /** Returns the appends of the outputs. */
  function apply(records: LogRecord[]): Promise<void>[] {
    const appends: Promise<void>[] = [];
    function append() {
      const outputs = outbox.take();
      if (outputs.length === 0) return;
      appends.push(log.append(outputs));
      // Nobody awaits it if the stage throws further on.
      appends.at(-1)!.catch(() => {});
    }
    progress.took(records, reader.behind);
    for (const record of records) {
      for (const input of plan.decode(record)) {
        stage.apply(input, outbox, record.offset);
        if (outbox.isFull) append();
      }
      offset = record.offset + 1;
    }
    append();
    return appends;
  }

  function lose() {
    owner = false;
    if (plan.shared) return;
    throw new FencedError(`the checkpoint of ${name} has been taken over, or lost`);
  }

  async function checkpoint() {
    if (offset === savedOffset || !stage.settled) return;
    const changed: ChangedEntries = new Map();
    stage.save(changed);
    const at = (savedOffset = offset);
    if (!owner || !(await checkpoints.commit(name, epoch, at, changed))) return lose();
    plan.onCheckpoint?.(at);
    if (plan.consumes) release ??= releaseCheckpointed(at);
  }

  /** Beside the checkpoints, which must go on whether the log can be trimmed or not. */
  async function releaseCheckpointed(before: number) {
    releaseFault = await releasing
      .on(log.release(topic, partition, before))
      .then(() => undefined, messageOf);
    release = undefined;
  }

  function troubles(): Trouble[] {
    const isLate = checkpointing.exceeds(checkpoints.trouble ? 0 : limits.checkpointWaitMs);
    return troublesOf({
      input: reader.trouble,
      output: appending.exceeds(limits.brokerSilenceMs) && (log.trouble ?? 'the log is slow'),
      checkpoint: isLate && (checkpoints.trouble ?? 'their store does not answer'),
      trim: releaseFault ?? (releasing.exceeds(limits.waitMs) && 'the log does not answer'),
    });
  }

  /** An idle stage asks too, so that a lost checkpoint is rebuilt before the next event. */
  async function checkpointOrVerify() {
    if (offset !== savedOffset) await checkpoint();
    else if (owner && !(await checkpoints.holds(name, epoch))) lose();
    dueAtMs = nextDueMs();
  }

  /** The state is captured at once; the write goes on beside the next batches. */
  function checkpointIfDue() {
    if (saving || performance.now() < dueAtMs) return;
    saving = checkpointing.on(checkpointOrVerify()).then(
      () => void (saving = undefined),
      (error: unknown) => {
        failure = { error };
        reader.close();
      },
    );
  }

  function nextBatch(): Promise<LogRecord[]> {
    if (progress.behind > 0 && plan.mustWait?.()) return sleep(SHORTEST_WAIT_MS, []);
    const read = () => reader.next(Math.min(Math.max(checkpointMs, SHORTEST_WAIT_MS), IDLE_MS));
    return plan.restMs && progress.behind === 0 ? sleep(plan.restMs).then(read) : read();
  }

  // `repeat` asks for the next batch only when this one is through, which is the back-pressure.
  const batches = defer(nextBatch).pipe(
    map(apply),
    concatMap(async (appends) => {
      if (appends.length > 0) await appending.on(Promise.all(appends));
    }),
    tap(() => progress.finished()),
    tap(() => plan.afterBatch?.(stage)),
    tap(checkpointIfDue),
    repeat(),
    takeWhile(() => !stopping && !failure, true),
  );

  const done = lastValueFrom(batches)
    .then(async () => {
      await saving;
      if (failure) throw failure.error;
      await checkpoint();
      await Promise.race([release, sleep(limits.brokerSilenceMs, 0, { ref: false })]);
    })
    .finally(() => reader.close());
  // The owner may attach its handler a few turns later.
  done.catch(() => {});

  return {
    stage,
    progress,
    troubles,
    holds: () => checkpoints.holds(name, epoch),
    done,
    stop() {
      stopping = true;
      reader.close();
      return done;
    },
  };
}
