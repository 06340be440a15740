import { limits } from '../../grid/limits.js';
import { isNoFiller } from '../origin.js';
import { DroppedError, type LogReader, type LogRecord } from '../ports.js';
import { Cursor } from './cursor.js';
import {
  createErrorFromCode,
  fetchRequest,
  READ_UNCOMMITTED,
  type FullBroker,
} from './internals.js';
import { FinalError, type Link } from './link.js';
import { decodeBatches } from './record-batches.js';
import { asFirstWritten } from './restored.js';

/** The broker answers as soon as it has a record, so this adds no delay. */
const POLL_MS = 2000;
const FETCH_BYTES = 512 * 1024;
/** A fetch that is unanswered for this long says that the log is out of reach. */
const OVERDUE_MS = 2 * POLL_MS;
const OFFSET_OUT_OF_RANGE = 1;

export interface Place {
  topic: string;
  partition: number;
  logId: string;
  /** Whether records that expire unread may be passed over. */
  transient: boolean;
  /** The offset from which a schema registry's frames are taken off. */
  framedFrom: number;
  /** In a restored log, the offset that Kafka's 0 stands for. */
  firstOffset?: number;
}

/** The first offset held, or the one after the last that was written, committed or not. */
export async function boundary(
  broker: FullBroker,
  { topic, partition }: Pick<Place, 'topic' | 'partition'>,
  which: 'start' | 'written',
): Promise<number> {
  const partitions = [{ partition, timestamp: which === 'start' ? -2 : -1 }];
  const topics = [{ topic, partitions }];
  const { responses } = await broker.listOffsets({ isolationLevel: READ_UNCOMMITTED, topics });
  return Number(responses[0].partitions[0].offset);
}

export function cutShort({ topic, partition }: Place, offset: number, start: number): Error {
  const message = `${topic} (partition ${partition}) no longer reaches back to offset ${offset}; it begins at ${start}`;
  return new FinalError(message, { cause: new DroppedError(message) });
}

/** A link ends its attempts only for a FinalError, which carries the port's own. */
export function asPortError(error: unknown): unknown {
  return error instanceof FinalError && error.cause instanceof DroppedError ? error.cause : error;
}

/** The answer to a fetch (version 11) of one partition. */
function decodeAnswer(payload: Buffer) {
  const cursor = new Cursor(payload);
  const clientSideThrottleTime = cursor.int32();
  const fetchErrorCode = cursor.int16();
  if (fetchErrorCode !== 0) throw createErrorFromCode(fetchErrorCode);
  // Skipped: the session, the topic's name, the partition's number, and the counts of both.
  const nameBytes = cursor.skip(8).int16();
  const errorCode = cursor.skip(nameBytes + 8).int16();
  // Between the two lie an open transaction's first record, and all that followed it.
  const [writtenEnd, stableEnd] = [cursor.int64(), cursor.int64()];
  const aborted = Array.from({ length: Math.max(0, cursor.skip(8).int32()) }, () => ({
    producerId: cursor.int64(),
    firstOffset: cursor.int64(),
  }));
  const length = Math.max(0, cursor.skip(4).int32());
  const batches = payload.subarray(cursor.at, cursor.at + length);
  return { clientSideThrottleTime, errorCode, writtenEnd, stableEnd, aborted, batches };
}

/** Fetches one partition from an offset, outside any consumer group. */
export class KafkaReader implements LogReader {
  private ready: LogRecord[] = [];
  private unfetched: number;
  /** Where an open transaction stops the reading, and since when. */
  private blocked: { offset: number; sinceMs: number } | undefined;
  private askedAtMs: number | undefined;
  private failure: { error: unknown } | undefined;
  private wake: (() => void) | undefined;
  private closed = false;

  constructor(
    private readonly link: Link,
    private readonly place: Place,
    private position: number,
    private readonly writtenAtStart: number,
    private readonly onClose: () => void,
  ) {
    this.unfetched = Math.max(0, writtenAtStart - position);
  }

  get behind(): number {
    return this.isOverdue ? Infinity : this.unfetched + this.ready.length;
  }

  get trouble(): string | undefined {
    const { topic } = this.place;
    if (this.isOverdue) return `${topic} cannot be read (${this.link.trouble ?? 'no answer'})`;
    if (!this.isBlocked) return undefined;
    return `a producer's open transaction hides all of ${topic} from offset ${this.blocked!.offset} on, until it commits, aborts or times out`;
  }

  async next(waitMs: number): Promise<LogRecord[]> {
    let expired = false;
    const timer = setTimeout(() => ((expired = true), this.wake?.()), waitMs);
    while (this.ready.length === 0 && !expired && !this.closed && !this.failure) {
      this.ask();
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    clearTimeout(timer);
    if (this.closed) return [];
    if (this.failure) throw asPortError(this.failure.error);
    const records = this.ready;
    this.ready = [];
    // Only a backlog is fetched ahead. Otherwise waiting gathers more into the next batch.
    if (this.unfetched > 0) this.ask();
    return records;
  }

  close(): void {
    this.closed = true;
    this.link.close();
    this.onClose();
    this.wake?.();
  }

  private get isOverdue(): boolean {
    return this.askedAtMs !== undefined && performance.now() - this.askedAtMs > OVERDUE_MS;
  }

  private get isBlocked(): boolean {
    return performance.now() - (this.blocked?.sinceMs ?? Infinity) > limits.openTransactionMs;
  }

  private ask(): void {
    if (this.askedAtMs !== undefined) return;
    this.askedAtMs = performance.now();
    void this.fetch()
      .catch((error: unknown) => (this.failure = { error }))
      .then(() => {
        this.askedAtMs = undefined;
        this.wake?.();
      });
  }

  private async fetch(): Promise<void> {
    const { topic, partition, logId, framedFrom } = this.place;
    const answer = await this.link.atLeader(topic, partition, (leader) => this.request(leader));
    const { records, next } = await decodeBatches(
      answer.batches,
      this.position,
      answer.aborted,
      logId,
      framedFrom,
    );
    const { firstOffset } = this.place;
    this.ready =
      firstOffset === undefined
        ? records
        : records.map((one) => asFirstWritten(one, firstOffset)).filter(isNoFiller);
    this.position = next;
    const { writtenEnd, stableEnd } = answer;
    if (writtenEnd <= stableEnd) this.blocked = undefined;
    else if (this.blocked?.offset !== stableEnd)
      this.blocked = { offset: stableEnd, sinceMs: performance.now() };
    // A busy producer nearly always has a transaction open, which is no backlog while it ends soon.
    const end = this.isBlocked
      ? writtenEnd
      : Math.max(stableEnd, Math.min(writtenEnd, this.writtenAtStart));
    this.unfetched = Math.max(0, end - next);
  }

  private async request(leader: FullBroker): Promise<ReturnType<typeof decodeAnswer>> {
    const { place, position } = this;
    const { topic, partition } = place;
    const partitions = [{ partition, fetchOffset: String(position), maxBytes: FETCH_BYTES }];
    const answer = (await leader.connectionPool.send({
      request: fetchRequest({
        replicaId: -1,
        maxWaitTime: POLL_MS,
        minBytes: 1,
        maxBytes: FETCH_BYTES,
        topics: [{ topic, partitions }],
      }),
      response: { decode: decodeAnswer, parse: (decoded) => decoded },
    })) as ReturnType<typeof decodeAnswer>;
    if (answer.errorCode === 0) return answer;
    if (answer.errorCode !== OFFSET_OUT_OF_RANGE) throw createErrorFromCode(answer.errorCode);

    const start = await boundary(leader, place, 'start');
    if (place.transient) {
      this.position = start;
      return this.request(leader);
    }
    if (position < start) throw cutShort(place, position, start);
    const end = await boundary(leader, place, 'written');
    if (position <= end) throw createErrorFromCode(answer.errorCode);
    throw new FinalError(
      `${topic} (partition ${partition}) ends at offset ${end}, but has been read up to ${position}: Kafka has lost records`,
    );
  }
}
