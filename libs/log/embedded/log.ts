import {
  DroppedError,
  topics,
  type Bounds,
  type Log,
  type LogReader,
  type LogRecord,
  type NewRecord,
  type Topic,
} from '../ports.js';
import { LocalReader } from '../local-reader.js';
import { firstOffsetOf, type FirstOffsets } from '../origin.js';
import { Partition } from './partition.js';
import type { Store } from './store.js';
import type { Writer } from './writer.js';

/**
 * Read by stages, whose own writes queue behind these. So they may see a record before the disk
 * does, and an event shares one flush with its receipt and its alerts.
 */
const PASSED_ON_EARLY: ReadonlySet<Topic> = new Set(['events', 'commands', 'results']);

/** These promise nothing about the disk, so they do not wait for it. A receipt does. */
const UNQUEUED: ReadonlySet<Topic> = new Set(['pulses', 'reports']);

/** Deleted in one transaction, which events wait behind. */
const DROPPED_RECORDS = 5000;

export class EmbeddedLog implements Log {
  private readonly partitions = new Map<Topic, Partition[]>();
  private readonly holds = new Set<object>();

  constructor(
    store: Store,
    private readonly writer: Writer,
    commandPartitions: number,
    firstOffsets?: FirstOffsets,
  ) {
    for (const topic of topics) {
      const length = topic === 'commands' ? commandPartitions : 1;
      this.partitions.set(
        topic,
        Array.from(
          { length },
          (_, index) =>
            new Partition(store, topic, index, firstOffsetOf(firstOffsets, topic, index)),
        ),
      );
    }
  }

  append(records: NewRecord[]): Promise<void> {
    const nowMs = Date.now();
    const queued: [Partition, LogRecord][] = [];
    for (const { topic, partition: index, value, tag, fault, timeMs = nowMs } of records) {
      const partition = this.partition(topic, index);
      const record = { offset: partition.assigned++, timeMs, tag, value, fault };
      if (UNQUEUED.has(topic)) partition.publish(record);
      else queued.push([partition, record]);
    }
    if (queued.length === 0) return Promise.resolve();
    const written = this.writer.submit(
      () => queued.forEach(([to, record]) => to.put(record)),
      () => queued.forEach(([to, record]) => to.publish(record)),
    );
    for (const [to, record] of queued) if (PASSED_ON_EARLY.has(to.topic)) to.offer(record);
    return written;
  }

  bounds(topic: Topic, index: number): Promise<Bounds> {
    const { start, end } = this.partition(topic, index);
    return Promise.resolve({ start, end });
  }

  read(topic: Topic, index: number, from: number | 'end'): Promise<LogReader> {
    const partition = this.partition(topic, index);
    const start = partition.transient ? partition.end : partition.start;
    if (from !== 'end' && from < start) {
      return Promise.reject(new DroppedError(`${topic} no longer reaches back to offset ${from}`));
    }
    return Promise.resolve(new LocalReader(partition, from === 'end' ? partition.end : from));
  }

  release(topic: Topic, index: number, before: number): Promise<void> {
    return this.drop(topic, index, before);
  }

  async drop(topic: Topic, index: number, before: number): Promise<void> {
    const partition = this.partition(topic, index);
    // The last record stays, because the next offset is worked out from it.
    const to = Math.min(before, partition.end - 1);
    while (partition.start < to && this.holds.size === 0) {
      const from = partition.start;
      const until = (partition.start = Math.min(to, from + DROPPED_RECORDS));
      await this.writer.submit(() => partition.remove(from, until));
    }
  }

  hold(): () => void {
    const hold = {};
    this.holds.add(hold);
    return () => this.holds.delete(hold);
  }

  closeReaders(): void {
    for (const { readers } of [...this.partitions.values()].flat())
      for (const reader of readers) reader.close();
  }

  private partition(topic: Topic, index: number): Partition {
    return this.partitions.get(topic)![index];
  }
}
