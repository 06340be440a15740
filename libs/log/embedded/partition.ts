import type { LocalPartition, LocalReader } from '../local-reader.js';
import { DroppedError, transientTopics, type LogRecord, type Topic } from '../ports.js';
import type { RecordKey, Store } from './store.js';

function encode({ timeMs, tag = '', value, fault }: LogRecord): string {
  return `${timeMs} ${tag}${fault ? `\t${JSON.stringify(fault)}` : ''}\n${value}`;
}

function decode(offset: number, stored: string): LogRecord {
  const [space, newline] = [stored.indexOf(' '), stored.indexOf('\n')];
  const [tag, fault] = stored.slice(space + 1, newline).split('\t');
  return {
    offset,
    timeMs: Number(stored.slice(0, space)),
    tag: tag || undefined,
    value: stored.slice(newline + 1),
    fault: fault && (JSON.parse(fault) as string),
  };
}

/** One partition's records in the store, and the readers that follow it. */
export class Partition implements LocalPartition {
  readonly readers = new Set<LocalReader>();
  readonly transient: boolean;
  /** The first offset held, the first not yet committed, and the first not yet given out. */
  start = 0;
  end = 0;
  assigned = 0;

  constructor(
    private readonly store: Store,
    readonly topic: Topic,
    private readonly index: number,
    firstOffset: number,
  ) {
    this.start = this.end = this.assigned = firstOffset;
    this.transient = transientTopics.has(topic);
    const { records } = store;
    const [low, high] = [this.key(-1), this.key(Infinity)];
    for (const key of records.getKeys({ start: low, end: high, limit: 1 })) this.start = key[2];
    for (const key of records.getKeys({ start: high, end: low, limit: 1, reverse: true })) {
      this.assigned = this.end = key[2] + 1;
    }
  }

  *stored(from: number): Generator<LogRecord> {
    const { store } = this;
    if (from < this.start)
      throw new DroppedError(`${this.topic} no longer reaches back to offset ${from}`);
    let offset = from;
    for (const [key, value] of store.range(store.records, this.key(from), this.key(this.end))) {
      if (key[2] > offset) break;
      offset = key[2] + 1;
      yield decode(key[2], value);
    }
    if (offset < this.end) throw store.damage(`lacks offset ${offset} of ${this.topic}`);
  }

  whenReadable<T>(read: () => T): T | Promise<T> {
    return this.store.read(read);
  }

  /** Within a transaction, as is `remove`. */
  put(record: LogRecord): void {
    if (!this.transient)
      this.store.put(this.store.records, this.key(record.offset), encode(record));
  }

  remove(from: number, to: number): void {
    for (let offset = from; offset < to; offset++) void this.store.records.remove(this.key(offset));
  }

  offer(record: LogRecord): void {
    for (const reader of this.readers) reader.offer(record);
  }

  publish(record: LogRecord): void {
    this.end = record.offset + 1;
    this.offer(record);
  }

  private key(offset: number): RecordKey {
    return [this.topic, this.index, offset];
  }
}
