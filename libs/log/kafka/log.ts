import { transientTopics, type Log, type LogReader, type NewRecord, type Topic } from '../ports.js';
import { Link, type KafkaAccess, type OnTrouble } from './link.js';
import { boundary, cutShort, KafkaReader, type Place } from './reader.js';
import { encode, TopicWriter, type Encoded } from './writer.js';

export interface KafkaLogOptions {
  /** Begins the name of every topic. */
  name: string;
  /** Marks the records that this monitor writes. */
  logId: string;
  /** Whether `release` deletes. What is deleted cannot rebuild a lost checkpoint. */
  trim?: boolean;
  onTrouble?: OnTrouble;
}

/** Beside the stages' topics there is the one that holds the manifest. */
export type KafkaTopic = Topic | 'manifest';

/** The log on Kafka. While no broker answers, every call waits and tries again. */
export class KafkaLog implements Log {
  private readonly writers = new Map<KafkaTopic, TopicWriter>();
  private readonly links = new Set<Link>();
  private trimmer: Link | undefined;
  private closed = false;

  constructor(
    private readonly access: KafkaAccess,
    private readonly options: KafkaLogOptions,
  ) {}

  async append(records: (Omit<NewRecord, 'topic'> & { topic: KafkaTopic })[]): Promise<void> {
    const shares = new Map<KafkaTopic, Encoded[]>();
    for (const record of records) {
      const encoded = encode(record as NewRecord, this.options.logId);
      if (!shares.get(record.topic)?.push(encoded)) shares.set(record.topic, [encoded]);
    }
    await Promise.all([...shares].map(([topic, share]) => this.writer(topic).append(share)));
  }

  async read(topic: KafkaTopic, partition: number, from: number | 'end'): Promise<LogReader> {
    const place: Place = {
      topic: this.nameOf(topic),
      partition,
      logId: this.options.logId,
      transient: transientTopics.has(topic as Topic),
    };
    // A link of its own, since a fetch that waits holds up its connection.
    const link = this.link();
    const forget = () => void this.links.delete(link);
    try {
      const position = await link.atLeader(place.topic, partition, async (leader) => {
        if (from === 'end') return boundary(leader, place, 'end');
        const start = await boundary(leader, place, 'start');
        if (from < start) throw cutShort(place, from, start);
        return from;
      });
      return new KafkaReader(link, place, position, forget);
    } catch (error) {
      link.close();
      forget();
      throw error;
    }
  }

  async release(topic: Topic, partition: number, before: number): Promise<void> {
    if (!this.options.trim) return;
    const name = this.nameOf(topic);
    const topics = [{ topic: name, partitions: [{ partition, offset: String(before) }] }];
    this.trimmer ??= this.link();
    await this.trimmer.atLeader(name, partition, (leader) => leader.deleteRecords({ topics }));
  }

  close(): void {
    this.closed = true;
    for (const link of this.links) link.close();
  }

  private nameOf(topic: KafkaTopic): string {
    return `${this.options.name}.${topic}`;
  }

  private link(): Link {
    const link = new Link(this.access, this.options.onTrouble);
    if (this.closed) link.close();
    this.links.add(link);
    return link;
  }

  private writer(topic: KafkaTopic): TopicWriter {
    let writer = this.writers.get(topic);
    if (!writer)
      this.writers.set(topic, (writer = new TopicWriter(this.link(), this.nameOf(topic))));
    return writer;
  }
}
