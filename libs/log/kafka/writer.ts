import type { Message } from 'kafkajs';
import { OversizeError, type NewRecord } from '../ports.js';
import { rootOf } from './internals.js';
import { leaderOf, type Link } from './link.js';
import { TAG_HEADER } from './record-batches.js';

/** Of one partition's share of a request. A broker takes 1 MiB by default. */
const BATCH_BYTES = 1_000_000;
/** A record's lengths, offset, time and header, at most. */
const RECORD_OVERHEAD_BYTES = 100;
const NUMBERING_LOST = /OUT_OF_ORDER_SEQUENCE|UNKNOWN_PRODUCER_ID|INVALID_PRODUCER_EPOCH/;
const SEQUENCES = 2 ** 31;

export interface Encoded {
  partition: number;
  message: Message;
  bytes: number;
}

interface Job {
  records: Encoded[];
  sent: number;
  resolve(): void;
  reject(error: unknown): void;
}

export function encode({ topic, partition, value, tag }: NewRecord, logId: string): Encoded {
  const message: Message = { value: Buffer.from(value) };
  if (tag !== undefined) message.headers = { [TAG_HEADER]: `${logId} ${tag}` };
  const bytes = message.value!.length + (tag?.length ?? 0) + RECORD_OVERHEAD_BYTES;
  if (bytes > BATCH_BYTES) {
    throw new OversizeError(`a record of ${bytes} bytes is too large for ${topic}`);
  }
  return { partition, message, bytes };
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

  constructor(
    private readonly link: Link,
    private readonly topic: string,
  ) {}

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

  private nextRound(): Map<number, Message[]> {
    const round = new Map<number, Message[]>();
    const sizes: number[] = [];
    for (const job of this.queue) {
      for (; job.sent < job.records.length; job.sent++) {
        const { partition, message, bytes } = job.records[job.sent];
        sizes[partition] = (sizes[partition] ?? 0) + bytes;
        if (sizes[partition] > BATCH_BYTES) return round;
        if (!round.get(partition)?.push(message)) round.set(partition, [message]);
      }
    }
    return round;
  }

  private send(round: Map<number, Message[]>): Promise<void> {
    const { topic } = this;
    return this.link.run(async (cluster) => {
      await cluster.addTargetTopic(topic);
      const shares = cluster.findLeaderForPartitions(topic, [...round.keys()]);
      for (const share of Object.values(shares)) {
        const leader = await leaderOf(cluster, topic, share[0]);
        const { producerId, producerEpoch } = (this.identity ??= await leader.initProducerId({
          transactionalId: null,
          transactionTimeout: 0,
        }));
        const partitions = share.map((partition) => ({
          partition,
          firstSequence: this.sequences[partition] ?? 0,
          messages: round.get(partition)!,
        }));
        await leader
          .produce({ topicData: [{ topic, partitions }], producerId, producerEpoch, acks: -1 })
          .catch((error: unknown) => this.renumberIfAsked(error));
        for (const { partition, firstSequence, messages } of partitions) {
          this.sequences[partition] = (firstSequence + messages.length) % SEQUENCES;
          round.delete(partition);
        }
      }
      if (round.size > 0) throw new Error(`${topic} lacks a partition`);
    });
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
