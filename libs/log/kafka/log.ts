import { firstOffsetOf, type FirstOffsets } from '../origin.js';
import {
  transientTopics,
  type Bounds,
  type Log,
  type LogReader,
  type NewRecord,
  type Topic,
} from '../ports.js';
import { rootOf } from './internals.js';
import { FinalError, Link, type KafkaAccess, type OnTrouble } from './link.js';
import { anyBroker } from './metadata.js';
import { asPortError, boundary, cutShort, KafkaReader, type Place } from './reader.js';
import type { KafkaTopic } from './topic-plan.js';
import { encode, TopicWriter, type Encoded } from './writer.js';

export interface KafkaLogOptions {
  /** Begins the name of every topic. */
  name: string;
  /** Marks the records that this monitor writes. */
  logId: string;
  /** Whether `release` deletes. What is deleted cannot rebuild a lost checkpoint. */
  trim?: boolean;
  /** The offset of the events from which a schema registry's frames are taken off. */
  framedFrom?: number;
  /** The events topic's `max.message.bytes`. */
  eventLimit?: number;
  /** Of a log that was restored from a backup. */
  firstOffsets?: FirstOffsets;
  onTrouble?: OnTrouble;
}

/** The log on Kafka. While no broker answers, every call waits and tries again. */
export class KafkaLog implements Log {
  private readonly writers = new Map<KafkaTopic, TopicWriter>();
  private readonly links = new Set<Link>();
  private trimmer: Link | undefined;
  private counter: Link | undefined;
  private closed = false;

  constructor(
    private readonly access: KafkaAccess,
    private readonly options: KafkaLogOptions,
  ) {}

  get trouble(): string | undefined {
    return [...this.writers.values()].find(({ trouble }) => trouble)?.trouble;
  }

  async append(records: (Omit<NewRecord, 'topic'> & { topic: KafkaTopic })[]): Promise<void> {
    const shares = new Map<KafkaTopic, Encoded[]>();
    for (const record of records) {
      const encoded = encode(record as NewRecord, this.options.logId, this.options.eventLimit);
      if (!shares.get(record.topic)?.push(encoded)) shares.set(record.topic, [encoded]);
    }
    await Promise.all([...shares].map(([topic, share]) => this.writer(topic).append(share)));
  }

  bounds(topic: Topic, partition: number): Promise<Bounds> {
    const place = { topic: this.nameOf(topic), partition };
    const first = firstOffsetOf(this.options.firstOffsets, topic, partition);
    this.counter ??= this.link(`Describe on the topics ${this.options.name}.*`);
    return this.counter.atLeader(place.topic, partition, async (leader) => ({
      start: first + (await boundary(leader, place, 'start')),
      end: first + (await boundary(leader, place, 'written')),
    }));
  }

  async read(topic: KafkaTopic, partition: number, wanted: number | 'end'): Promise<LogReader> {
    const { framedFrom = 0, firstOffsets } = this.options;
    const first = firstOffsetOf(firstOffsets, topic, partition);
    const from = wanted === 'end' ? wanted : wanted - first;
    const place: Place = {
      topic: this.nameOf(topic),
      partition,
      logId: this.options.logId,
      transient: transientTopics.has(topic as Topic),
      framedFrom: topic !== 'events' ? Infinity : partition === 0 ? framedFrom : 0,
      firstOffset: firstOffsets && first,
    };
    // A link of its own, since a fetch that waits holds up its connection.
    const link = this.link(`Read on the topic ${place.topic}`);
    const forget = () => void this.links.delete(link);
    try {
      const [position, end] = await link.atLeader(place.topic, partition, async (leader) => {
        const end = await boundary(leader, place, 'written');
        if (from === 'end') return [end, end];
        const start = await boundary(leader, place, 'start');
        if (from < start) throw cutShort(place, from, start);
        return [from, end];
      });
      return new KafkaReader(link, place, position, end, forget);
    } catch (error) {
      link.close();
      forget();
      throw asPortError(error);
    }
  }

  async release(topic: Topic, partition: number, before: number): Promise<void> {
    if (this.options.trim) await this.drop(topic, partition, before);
  }

  async drop(topic: Topic, partition: number, before: number): Promise<void> {
    const name = this.nameOf(topic);
    const offset = before - firstOffsetOf(this.options.firstOffsets, topic, partition);
    if (offset <= 0) return;
    const topics = [{ topic: name, partitions: [{ partition, offset: String(offset) }] }];
    this.trimmer ??= this.link(`Describe on the topic ${name}`);
    // Not waited out, as other refusals are: the next checkpoint asks again.
    const refuse = (error: unknown) => {
      if (!rootOf(error).type?.endsWith('AUTHORIZATION_FAILED')) throw error;
      throw new FinalError(`Kafka's user needs the right Delete on the topic ${name}`);
    };
    await this.trimmer.atLeader(name, partition, (leader) =>
      leader.deleteRecords({ topics }).catch(refuse),
    );
  }

  countPartitions(topic: Topic): Promise<number> {
    const name = this.nameOf(topic);
    this.counter ??= this.link(`Describe on the topics ${this.options.name}.*`);
    return this.counter.run(async (cluster) => {
      const { topicMetadata } = await (await anyBroker(cluster)).metadata([name]);
      return topicMetadata.at(0)?.partitionMetadata.length ?? 0;
    });
  }

  close(): void {
    this.closed = true;
    for (const link of this.links) link.close();
  }

  private nameOf(topic: KafkaTopic): string {
    return `${this.options.name}.${topic}`;
  }

  private link(right: string): Link {
    const link = new Link(this.access, this.options.onTrouble, right);
    if (this.closed) link.close();
    this.links.add(link);
    return link;
  }

  private writer(topic: KafkaTopic): TopicWriter {
    let writer = this.writers.get(topic);
    if (!writer) {
      const name = this.nameOf(topic);
      writer = new TopicWriter(this.link(`Write on the topic ${name}`), name);
      this.writers.set(topic, writer);
    }
    return writer;
  }
}
