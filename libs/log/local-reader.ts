import { isNoFiller } from './origin.js';
import type { LogReader, LogRecord, Topic } from './ports.js';

/** A partition that this process holds, on disk or in memory. */
export interface LocalPartition {
  readonly topic: Topic;
  readonly transient: boolean;
  /** The first offset not yet committed. */
  readonly end: number;
  /** Each is offered every new record. */
  readonly readers: Set<LocalReader>;
  stored(from: number): Iterable<LogRecord>;
  /** Runs `read` at a moment when `stored` may be called. */
  whenReadable<T>(read: () => T): T | Promise<T>;
}

/** Bounds the work of one batch, and so the wait that it causes others. */
const BATCH_RECORDS = 2000;
const BATCH_CHARS = 1024 * 1024;
/** A reader further behind than this goes back to the stored records. */
const QUEUED_CHARS = 8 * BATCH_CHARS;

/**
 * How many stages feed the one that reads a topic. A flush frees them all at once, and one that
 * went before its feeders would leave their output for the next flush, and so on for good.
 */
const FEEDERS: Partial<Record<Topic, number>> = { commands: 1, results: 2 };

/** Comes after all the promise callbacks that are due, and before any I/O or write. */
const afterOthers = () => new Promise<void>((resolve) => process.nextTick(resolve));

/** Takes new records as they are offered while it keeps up, and stored ones when it does not. */
export class LocalReader implements LogReader {
  private queue: LogRecord[] = [];
  private queuedChars = 0;
  private wake: (() => void) | undefined;
  private closed = false;
  private backlogged = true;

  constructor(
    private readonly partition: LocalPartition,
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
      if (this.backlogged) await new Promise(setImmediate);
    } else if (!this.closed) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => (timer = setTimeout((this.wake = resolve), waitMs)));
      clearTimeout(timer);
      this.wake = undefined;
    }
    for (let ahead = FEEDERS[this.partition.topic] ?? 0; ahead > 0; ahead--) await afterOthers();
    return this.partition.whenReadable(() => (this.closed || !this.hasRecords ? [] : this.take()));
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
    this.backlogged = this.hasRecords;
    return queued ? batch : batch.filter(isNoFiller);
  }
}
