// Kafka cannot take back partitions that were added to the events topic, and producers spread
// their events over them. These are copied to partition 0, which stays the log's one order.
import { setTimeout as sleep } from 'node:timers/promises';
import { limits } from '../../libs/grid/limits.js';
import {
  OversizeError,
  type ChangedEntries,
  type CheckpointEntries,
  type LogReader,
  type LogRecord,
  type NewRecord,
} from '../../libs/log/ports.js';
import type { ServiceContext } from '../../libs/runtime/context.js';
import { IDLE_MS } from '../../libs/runtime/progress.js';
import { FencedError, runStage, type RunningStage } from '../../libs/runtime/runner.js';
import type { Supervisor } from '../../libs/runtime/supervisor.js';
import { troublesOf, Wait, type Trouble } from '../../libs/runtime/troubles.js';
import { readEntry } from '../../libs/stages/saved-map.js';
import type { Stage } from '../../libs/stages/stage.js';

const COUNT_MS = 2000;
const CATCH_UP_POLL_MS = 50;
const SHOWN_CHARS = 16 * 1024;
/** A copy's tag names its original. Nothing follows the colon, since nobody awaits a receipt. */
const COPY_TAG = /^copy-(\d+)-(\d+):$/;

type Origin = [partition: number, offset: number];

/** How far each added partition has been copied, as partition 0 itself shows. So a crash repeats nothing. */
class Copied implements Stage<Origin> {
  readonly settled = true;
  private readonly next: Record<number, number>;

  constructor(entries: CheckpointEntries) {
    this.next = readEntry(entries, 'next') ?? {};
  }

  nextOf(partition: number): number {
    return this.next[partition] ?? 0;
  }

  apply([partition, offset]: Origin): void {
    this.next[partition] = Math.max(this.nextOf(partition), offset + 1);
  }

  save(changed: ChangedEntries): void {
    changed.set('next', JSON.stringify(this.next));
  }
}

function originOf({ tag = '' }: LogRecord): Origin[] {
  const match = COPY_TAG.exec(tag);
  return match ? [[Number(match[1]), Number(match[2])]] : [];
}

function copyOf({ offset, value, fault }: LogRecord, from: number): NewRecord {
  const shown = fault ? value.slice(0, SHOWN_CHARS) : value;
  return { topic: 'events', partition: 0, tag: `copy-${from}-${offset}:`, value: shown, fault };
}

export class Forwarder {
  private partitions = 1;
  private readonly sources: { reader: LogReader; copying: Wait }[] = [];
  private copied: RunningStage<Copied> | undefined;
  private copiedAtMs = -Infinity;

  constructor(
    private readonly context: ServiceContext,
    private readonly supervisor: Supervisor,
  ) {
    supervisor.every(COUNT_MS, () => this.followNewPartitions());
  }

  troubles(): Trouble[] {
    const topic = `${this.context.storage.identity.name}.events`;
    const isLate =
      this.sources.length < this.partitions - 1 ||
      this.sources.some(({ copying }) => copying.exceeds(limits.brokerSilenceMs));
    return troublesOf({
      input: isLate
        ? `the events on the added partitions of ${topic} are waiting to be copied`
        : this.sources.find(({ reader }) => reader.trouble)?.reader.trouble,
      partitions:
        performance.now() - this.copiedAtMs < limits.addedPartitionWindowMs &&
        `${topic} has grown to ${this.partitions} partitions, and events arrive on the added ones`,
    });
  }

  private async followNewPartitions(): Promise<void> {
    const { context, supervisor, sources } = this;
    const { storage, logger } = context;
    const partitions = (await storage.log.countPartitions?.('events')) ?? 1;
    if (partitions <= this.partitions || supervisor.signal.aborted) return;
    this.partitions = partitions;
    logger.warn({ partitions }, 'the events topic has added partitions; copying them to the first');
    const plan = {
      name: 'forwarder',
      topic: 'events',
      fromOldest: true,
      decode: originOf,
      restore: (entries: CheckpointEntries) => new Copied(entries),
    } as const;
    const copied = (this.copied ??= supervisor.add(await runStage(storage, plan, context)));
    while (!copied.progress.caughtUp)
      await sleep(CATCH_UP_POLL_MS, 0, { signal: supervisor.signal });
    for (let partition = sources.length + 1; partition < partitions; partition++) {
      const reader = await storage.log.read('events', partition, copied.stage.nextOf(partition));
      const copying = new Wait();
      sources.push({ reader, copying });
      const done = this.follow(partition, reader, copying);
      supervisor.add({ done, stop: () => (reader.close(), done) });
    }
  }

  private async follow(partition: number, reader: LogReader, copying: Wait): Promise<void> {
    while (!this.supervisor.signal.aborted) {
      const records = await reader.next(IDLE_MS);
      if (records.length > 0) await copying.on(this.copy(records, partition));
    }
  }

  private async copy(records: LogRecord[], from: number): Promise<void> {
    // A former owner that wakes must not copy what its successor has.
    if (!(await this.copied!.holds())) throw new FencedError('another process copies the events');
    this.copiedAtMs = performance.now();
    await this.append(records, from);
  }

  private async append(records: LogRecord[], from: number): Promise<void> {
    const { log } = this.context.storage;
    try {
      await log.append(records.map((record) => copyOf(record, from)));
    } catch (error) {
      if (!(error instanceof OversizeError)) throw error;
      if (records.length === 1)
        return log.append([copyOf({ ...records[0], fault: error.message }, from)]);
      for (const record of records) await this.append([record], from);
    }
  }
}
