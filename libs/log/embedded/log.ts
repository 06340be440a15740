import {
  topics,
  type Log,
  type LogReader,
  type LogRecord,
  type NewRecord,
  type Topic,
} from '../ports.js';
import { LocalReader } from '../local-reader.js';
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

export class EmbeddedLog implements Log {
  private readonly partitions = new Map<Topic, Partition[]>();

  constructor(
    store: Store,
    private readonly writer: Writer,
    commandPartitions: number,
  ) {
    for (const topic of topics) {
      const length = topic === 'commands' ? commandPartitions : 1;
      this.partitions.set(
        topic,
        Array.from({ length }, (_, index) => new Partition(store, topic, index)),
      );
    }
  }

  append(records: NewRecord[]): Promise<void> {
    const timeMs = Date.now();
    const queued: [Partition, LogRecord][] = [];
    for (const { topic, partition: index, value, tag } of records) {
      const partition = this.partition(topic, index);
      const record = { offset: partition.assigned++, timeMs, tag, value };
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

  read(topic: Topic, index: number, from: number | 'end'): Promise<LogReader> {
    const partition = this.partition(topic, index);
    const start = partition.transient ? partition.end : partition.start;
    if (from !== 'end' && from < start) {
      return Promise.reject(new Error(`${topic} no longer reaches back to offset ${from}`));
    }
    return Promise.resolve(new LocalReader(partition, from === 'end' ? partition.end : from));
  }

  async release(topic: Topic, index: number, before: number): Promise<void> {
    const partition = this.partition(topic, index);
    const from = partition.start;
    // The last record stays, because the next offset is worked out from it.
    const to = Math.min(before, partition.end - 1);
    if (to <= from) return;
    partition.start = to;
    await this.writer.submit(() => partition.remove(from, to));
  }

  closeReaders(): void {
    for (const { readers } of [...this.partitions.values()].flat())
      for (const reader of readers) reader.close();
  }

  private partition(topic: Topic, index: number): Partition {
    return this.partitions.get(topic)![index];
  }
}
