import type { Message } from 'kafkajs';
import { OversizeError, type NewRecord } from '../ports.js';
import { rootOf } from './internals.js';
import type { Link } from './link.js';
import { leaderOf } from './metadata.js';
import { FAULT_HEADER, TAG_HEADER } from './record-batches.js';
import { restoredTag } from './restored.js';

/** Of one partition's share of a request. A broker takes 1 MiB by default. */
export const BATCH_BYTES = 1_000_000;
/** A record's lengths, offset, time and header, at most. */
const RECORD_OVERHEAD_BYTES = 100;
const NUMBERING_LOST = /OUT_OF_ORDER_SEQUENCE|UNKNOWN_PRODUCER_ID|INVALID_PRODUCER_EPOCH/;
const BATCH_OVERHEAD_BYTES = 100;
const NEWLINE = 10;
const SEQUENCES = 2 ** 31;

export interface Encoded {
  partition: number;
  message: Message;
  bytes: number;
  /** Whether it holds one message a line, and so may be cut between lines. */
  packed: boolean;
}

interface Job {
  records: Encoded[];
  sent: number;
  resolve(): void;
  reject(error: unknown): void;
}

/** Only an event is held to its topic's limit, since its producer can be told. */
export function encode(
  { topic, partition, value, tag: ownTag, fault, timeMs }: NewRecord,
  logId: string,
  eventLimit = Infinity,
): Encoded {
  const restored = timeMs !== undefined;
  const tag = restored ? restoredTag(timeMs, ownTag) : ownTag;
  const message: Message = { value: Buffer.from(value) };
  if (tag !== undefined) {
    message.headers = { [TAG_HEADER]: `${logId} ${tag}`, ...(fault && { [FAULT_HEADER]: fault }) };
  }
  const headerBytes = (tag?.length ?? 0) + 3 * (fault?.length ?? 0);
  const bytes = message.value!.length + headerBytes + RECORD_OVERHEAD_BYTES;
  const tooLarge = `a record of ${bytes} bytes is too large for ${topic}`;
  if (bytes > BATCH_BYTES) throw new OversizeError(tooLarge);
  if ((topic === 'events' || restored) && bytes + BATCH_OVERHEAD_BYTES > eventLimit) {
    throw new OversizeError(
      `${tooLarge}, a topic with max.message.bytes=${eventLimit}; raise that, and restart`,
    );
  }
  return {
    partition,
    message,
    bytes,
    packed: topic !== 'events' && !restored && !topic.startsWith('snapshot'),
  };
}

/** Two records of about half the lines each, unless there is only one line. */
function halve(record: Encoded): Encoded[] | undefined {
  const value = record.message.value as Buffer;
  const middle = value.length >> 1;
  const cut = Math.max(value.lastIndexOf(NEWLINE, middle), 0) || value.indexOf(NEWLINE, middle);
  if (!record.packed || cut < 0) return undefined;
  return [value.subarray(0, cut), value.subarray(cut + 1)].map((half) => ({
    ...record,
    message: { ...record.message, value: half },
    bytes: record.bytes - value.length + half.length,
  }));
}

/**
 * Appends to one topic, one round of requests at a time, each taking what has queued meanwhile.
 * Batches are numbered, so the broker drops a retry of one that it has, and none can overtake.
 */
export class TopicWriter {
  private readonly queue: Job[] = [];
  private draining = false;
  private failure: { error: unknown } | undefined;
  private identity: { producerId: number; producerEpoch: number } | undefined;
  private sequences: number[] = [];
  /** Falls to what the topic takes. */
  private batchBytes = BATCH_BYTES;

  constructor(
    private readonly link: Link,
    private readonly topic: string,
  ) {}

  get trouble(): string | undefined {
    const { trouble } = this.link;
    return trouble && `${this.topic} cannot be written (${trouble})`;
  }

  append(records: Encoded[]): Promise<void> {
    return new Promise((resolve, reject) => {
      this.queue.push({ records, sent: 0, resolve, reject });
      if (!this.draining) void this.drain();
    });
  }

  private async drain(): Promise<void> {
    const { queue } = this;
    this.draining = true;
    // Stages that woke together get to share a request.
    await Promise.resolve();
    try {
      if (this.failure) throw this.failure.error;
      while (queue.length > 0) {
        await this.send(this.nextRound());
        while (queue.length > 0 && queue[0].sent === queue[0].records.length) {
          queue.shift()!.resolve();
        }
      }
    } catch (error) {
      // Nothing may follow a record that was refused.
      this.failure = { error };
      for (const job of queue.splice(0)) job.reject(error);
    }
    this.draining = false;
  }

  private nextRound(): Map<number, Encoded[]> {
    const round = new Map<number, Encoded[]>();
    const sizes: number[] = [];
    for (const job of this.queue) {
      for (; job.sent < job.records.length; job.sent++) {
        const record = job.records[job.sent];
        const { partition, bytes } = record;
        sizes[partition] = (sizes[partition] ?? 0) + bytes;
        if (sizes[partition] > BATCH_BYTES) return round;
        if (!round.get(partition)?.push(record)) round.set(partition, [record]);
      }
    }
    return round;
  }

  /** Takes records out of the round as they are acknowledged. */
  private send(round: Map<number, Encoded[]>): Promise<void> {
    const { topic } = this;
    return this.link.run(async (cluster) => {
      while (round.size > 0) {
        const [first] = round.keys();
        const leader = await leaderOf(cluster, topic, first);
        const shares = Object.values(cluster.findLeaderForPartitions(topic, [...round.keys()]));
        const { producerId, producerEpoch } = (this.identity ??= await leader.initProducerId({
          transactionalId: null,
          transactionTimeout: 0,
        }));
        const batches = shares
          .find((share) => share.includes(first))!
          .map((partition) => this.nextBatch(round.get(partition)!));
        const partitions = batches.map((batch) => ({
          partition: batch[0].partition,
          firstSequence: this.sequences[batch[0].partition] ?? 0,
          messages: batch.map(({ message }) => message),
        }));
        try {
          await leader.produce({
            topicData: [{ topic, partitions }],
            producerId,
            producerEpoch,
            acks: -1,
          });
        } catch (error) {
          if (!rootOf(error).type?.endsWith('TOO_LARGE')) this.renumberIfAsked(error);
          this.shrink(batches);
          continue;
        }
        for (const { partition, firstSequence, messages } of partitions) {
          this.sequences[partition] = (firstSequence + messages.length) % SEQUENCES;
          const waiting = round.get(partition)!;
          waiting.splice(0, messages.length);
          if (waiting.length === 0) round.delete(partition);
        }
      }
    });
  }

  /** The first records that fit, and at least one. The same on every attempt, as the numbering needs. */
  private nextBatch(waiting: Encoded[]): Encoded[] {
    let [count, bytes] = [0, 0];
    while (count < waiting.length) {
      const halves = waiting[count].bytes > this.batchBytes && halve(waiting[count]);
      if (halves) waiting.splice(count, 1, ...halves);
      else if ((bytes += waiting[count].bytes) > this.batchBytes && count > 0) break;
      else count++;
    }
    return waiting.slice(0, count);
  }

  /** One message that is too large is tried again for ever, since somebody may raise the limit. */
  private shrink(batches: Encoded[][]): void {
    const sizes = batches.map((batch) => batch.reduce((sum, { bytes }) => sum + bytes, 0));
    const bytes = Math.max(...sizes);
    const [first, second] = batches[sizes.indexOf(bytes)];
    if (!second && !halve(first)) {
      throw new Error(`a message of ${bytes} bytes is over its max.message.bytes; raise that`);
    }
    this.batchBytes = Math.min(this.batchBytes, bytes >> 1);
  }

  /** The broker forgets a producer that has long been quiet. */
  private renumberIfAsked(error: unknown): never {
    if (NUMBERING_LOST.test(rootOf(error).type ?? '')) {
      this.identity = undefined;
      this.sequences = [];
    }
    throw error;
  }
}
