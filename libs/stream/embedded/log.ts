import type { Database } from 'lmdb';
import {
  transientTopics,
  type Log,
  type LogReader,
  type LogRecord,
  type NewRecord,
  type Topic,
} from '../ports.js';
import type { Writer } from './writer.js';

/** Topic, partition and offset. */
export type RecordKey = [string, number, number];

/** Bounds the work of one batch, and so the wait that it causes others. */
const BATCH_RECORDS = 2000;
const BATCH_CHARS = 1024 * 1024;
/** A reader further behind than this goes back to the disk. */
const QUEUED_CHARS = 8 * BATCH_CHARS;

/**
 * Read by one stage, whose own writes queue behind these. So it may see a record before the disk
 * does, and an alert waits for two flushes instead of four.
 */
const PASSED_ON_EARLY: ReadonlySet<Topic> = new Set(['commands', 'results']);

function encode({ timeMs, tag = '', value }: LogRecord): string {
  return `${timeMs} ${tag}\n${value}`;
}

function decode(offset: number, stored: string): LogRecord {
  const [space, newline] = [stored.indexOf(' '), stored.indexOf('\n')];
  const tag = stored.slice(space + 1, newline) || undefined;
  return { offset, timeMs: Number(stored.slice(0, space)), tag, value: stored.slice(newline + 1) };
}

class Partition {
  readonly readers = new Set<Reader>();
  readonly transient: boolean;
  /** The first offset held, the first not yet committed, and the first not yet given out. */
  start = 0;
  end = 0;
  assigned = 0;

  constructor(
    private readonly records: Database<string, RecordKey>,
    readonly topic: Topic,
    readonly index: number,
  ) {
    this.transient = transientTopics.has(topic);
    const [low, high] = [this.key(-1), this.key(Infinity)];
    for (const key of records.getKeys({ start: low, end: high, limit: 1 })) this.start = key[2];
    for (const key of records.getKeys({ start: high, end: low, limit: 1, reverse: true })) {
      this.assigned = this.end = key[2] + 1;
    }
  }

  key(offset: number): RecordKey {
    return [this.topic, this.index, offset];
  }

  *stored(from: number): Generator<LogRecord> {
    const range = this.records.getRange({ start: this.key(from), end: this.key(this.end) });
    for (const { key, value } of range) yield decode(key[2], value);
  }

  publish(record: LogRecord): void {
    this.end = record.offset + 1;
    for (const reader of this.readers) reader.offer(record);
  }
}

/** Takes new records from memory while it keeps up, and from the disk when it does not. */
class Reader implements LogReader {
  private queue: LogRecord[] = [];
  private queuedChars = 0;
  private wake: (() => void) | undefined;
  private closed = false;

  constructor(
    private readonly partition: Partition,
    private position: number,
  ) {
    partition.readers.add(this);
  }

  get behind(): number {
    return Math.max(0, this.partition.end - this.position);
  }

  offer(record: LogRecord): void {
    const follows = record.offset === this.position + this.queue.length;
    if (follows && (this.partition.transient || this.queuedChars < QUEUED_CHARS)) {
      this.queue.push(record);
      this.queuedChars += record.value.length;
    }
    if (this.hasRecords) this.wake?.();
  }

  async next(waitMs: number): Promise<LogRecord[]> {
    if (this.hasRecords) {
      // Catching up must not starve the rest of the process.
      await new Promise(setImmediate);
    } else if (!this.closed) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => (timer = setTimeout((this.wake = resolve), waitMs)));
      clearTimeout(timer);
      this.wake = undefined;
    }
    return this.closed || !this.hasRecords ? [] : this.take();
  }

  close(): void {
    this.closed = true;
    this.queue = [];
    this.partition.readers.delete(this);
    this.wake?.();
  }

  private get hasRecords(): boolean {
    return this.queue.length > 0 || this.position < this.partition.end;
  }

  private take(): LogRecord[] {
    const queued = this.queue.length > 0;
    const batch: LogRecord[] = [];
    let chars = 0;
    for (const record of queued ? this.queue : this.partition.stored(this.position)) {
      chars += record.value.length;
      if (batch.push(record) === BATCH_RECORDS || chars >= BATCH_CHARS) break;
    }
    if (queued) {
      this.queue.splice(0, batch.length);
      this.queuedChars -= chars;
    }
    this.position += batch.length;
    return batch;
  }
}

export class EmbeddedLog implements Log {
  private readonly partitions = new Map<string, Partition>();

  constructor(
    private readonly records: Database<string, RecordKey>,
    private readonly writer: Writer,
  ) {}

  append(records: NewRecord[]): Promise<void> {
    const timeMs = Date.now();
    const durable: [Partition, LogRecord][] = [];
    for (const { topic, partition: index, value, tag } of records) {
      const partition = this.partition(topic, index);
      const record = { offset: partition.assigned++, timeMs, tag, value };
      if (partition.transient) partition.publish(record);
      else durable.push([partition, record]);
    }
    if (durable.length === 0) return Promise.resolve();
    const written = this.writer.submit(
      () => durable.forEach(([to, r]) => void this.records.put(to.key(r.offset), encode(r))),
      () => durable.forEach(([to, record]) => to.publish(record)),
    );
    for (const [to, record] of durable) {
      if (PASSED_ON_EARLY.has(to.topic)) for (const reader of to.readers) reader.offer(record);
    }
    return written;
  }

  read(topic: Topic, index: number, from: number | 'end'): Promise<LogReader> {
    const partition = this.partition(topic, index);
    const start = partition.transient ? partition.end : partition.start;
    if (from !== 'end' && from < start) {
      return Promise.reject(new Error(`${topic} no longer reaches back to offset ${from}`));
    }
    return Promise.resolve(new Reader(partition, from === 'end' ? partition.end : from));
  }

  async release(topic: Topic, index: number, before: number): Promise<void> {
    const partition = this.partition(topic, index);
    const from = partition.start;
    // The last record stays, because the next offset is worked out from it.
    const to = Math.min(before, partition.end - 1);
    if (to <= from) return;
    partition.start = to;
    await this.writer.submit(() => {
      for (let offset = from; offset < to; offset++)
        void this.records.remove(partition.key(offset));
    });
  }

  closeReaders(): void {
    for (const { readers } of this.partitions.values())
      for (const reader of readers) reader.close();
  }

  private partition(topic: Topic, index: number): Partition {
    const name = `${topic}/${index}`;
    let partition = this.partitions.get(name);
    if (!partition)
      this.partitions.set(name, (partition = new Partition(this.records, topic, index)));
    return partition;
  }
}
