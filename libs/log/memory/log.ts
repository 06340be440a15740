import { setImmediate as nextTurn } from 'node:timers/promises';
import { LocalReader, type LocalPartition } from '../local-reader.js';
import {
  DroppedError,
  topics,
  transientTopics,
  type Bounds,
  type Log,
  type LogReader,
  type LogRecord,
  type NewRecord,
  type Topic,
} from '../ports.js';

/** A transient topic keeps nothing: its records go to the readers of the moment. */
class MemoryPartition implements LocalPartition {
  readonly readers = new Set<LocalReader>();
  readonly transient: boolean;
  start = 0;
  end = 0;
  private records: LogRecord[] = [];

  constructor(readonly topic: Topic) {
    this.transient = transientTopics.has(topic);
  }

  append({ value, tag }: NewRecord, timeMs: number): void {
    const record = { offset: this.end++, timeMs, tag, value };
    if (this.transient) this.start = this.end;
    else this.records.push(record);
    for (const reader of this.readers) reader.offer(record);
  }

  release(before: number): void {
    const to = Math.min(before, this.end);
    if (to <= this.start) return;
    this.records = this.records.slice(to - this.start);
    this.start = to;
  }

  *stored(from: number): Generator<LogRecord> {
    if (from < this.start) throw this.released(from);
    for (let at = from - this.start; at < this.records.length; at++) yield this.records[at];
  }

  whenReadable<T>(read: () => T): T {
    return read();
  }

  released(offset: number): Error {
    return new DroppedError(`${this.topic} no longer reaches back to offset ${offset}`);
  }
}

export class MemoryLog implements Log {
  private readonly partitions = new Map<Topic, MemoryPartition[]>();
  private readonly holds = new Set<object>();

  constructor(commandPartitions: number) {
    for (const topic of topics) {
      const length = topic === 'commands' ? commandPartitions : 1;
      this.partitions.set(
        topic,
        Array.from({ length }, () => new MemoryPartition(topic)),
      );
    }
  }

  async append(records: NewRecord[]): Promise<void> {
    const timeMs = Date.now();
    // Without a turn of the event loop, a producer in a loop would starve timers and threads.
    await nextTurn();
    for (const record of records)
      this.partition(record.topic, record.partition).append(record, timeMs);
  }

  bounds(topic: Topic, index: number): Promise<Bounds> {
    const { start, end } = this.partition(topic, index);
    return Promise.resolve({ start, end });
  }

  read(topic: Topic, index: number, from: number | 'end'): Promise<LogReader> {
    const partition = this.partition(topic, index);
    if (from !== 'end' && from < partition.start) return Promise.reject(partition.released(from));
    return Promise.resolve(new LocalReader(partition, from === 'end' ? partition.end : from));
  }

  release(topic: Topic, index: number, before: number): Promise<void> {
    return this.drop(topic, index, before);
  }

  drop(topic: Topic, index: number, before: number): Promise<void> {
    if (this.holds.size === 0) this.partition(topic, index).release(before);
    return Promise.resolve();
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

  private partition(topic: Topic, index: number): MemoryPartition {
    return this.partitions.get(topic)![index];
  }
}
