import { randomUUID } from 'node:crypto';
import { batchesOf } from '../batches.js';
import { GapError } from '../gap.js';
import type { CheckpointEntries, Log, NewRecord } from '../ports.js';
import { blocksOf, readBlock } from './blocks.js';
import type { HistorySnapshot, IndexEntry, Kept, ListedSnapshot } from './index-entry.js';

/** Fits the least that a topic may be set to take. */
const PART_CHARS = 96 * 1024;
/** Follows the last part of a block, and is no letter of base 64. */
const BLOCK_END = '.';

export type Sections = Iterable<[name: string, entries: CheckpointEntries]>;

/** The snapshots in a log. One counts once its index entry is in, so half of one is never read. */
export class Snapshots {
  private listed: ListedSnapshot[] = [];
  private next = 0;
  private listing: Promise<unknown> = Promise.resolve();

  constructor(private readonly log: Log) {}

  /** Oldest first. */
  list(): Promise<ListedSnapshot[]> {
    const listing = this.listing.then(() => this.readOn());
    this.listing = listing.catch(() => {});
    return listing;
  }

  async kept(): Promise<Kept> {
    // In the reverse of the order in which retention drops them.
    const events = await this.log.bounds('events', 0);
    const alerts = await this.log.bounds('alerts', 0);
    const usable = (await this.list()).filter(
      (one): one is HistorySnapshot =>
        one.moment !== undefined &&
        one.moment.offsets.events >= events.start &&
        one.moment.offsets.alerts >= alerts.start,
    );
    const byId = new Map(usable.map((one) => [one.id, one]));
    const snapshots: HistorySnapshot[] = [];
    for (let one = usable.at(-1); one; one = byId.get(one.moment.previous ?? ''))
      snapshots.push(one);
    const isFirst = snapshots.at(-1)?.moment.previous === undefined;
    return { whole: isFirst && events.start + alerts.start === 0, snapshots: snapshots.reverse() };
  }

  async write(
    about: Omit<IndexEntry, 'id' | 'sections' | 'chars'>,
    sections: Sections,
  ): Promise<void> {
    const { log } = this;
    const entry: IndexEntry = { id: randomUUID().slice(0, 13), ...about, sections: {}, chars: 0 };
    for (const [name, entries] of sections) {
      const section = { from: (await log.bounds('snapshots', 0)).end, parts: 0 };
      for (const value of entries.values()) entry.chars += value.length;
      for await (const block of blocksOf(entries)) {
        const parts = partsOf(block + BLOCK_END, labelOf(entry, name));
        section.parts += parts.length;
        await log.append(parts);
      }
      entry.sections[name] = section;
    }
    await log.append([{ topic: 'snapshot-index', partition: 0, value: JSON.stringify(entry) }]);
  }

  /** No entries if the snapshot has no such section. */
  async read(entry: IndexEntry, name: string): Promise<CheckpointEntries> {
    const entries: CheckpointEntries = new Map();
    const section = entry.sections[name];
    if (!section?.parts) return entries;
    const label = labelOf(entry, name);
    let [left, block] = [section.parts, ''];
    for await (const records of batchesOf(this.log, 'snapshots', 0, section.from)) {
      for (const { value } of records) {
        if (!value.startsWith(label)) continue;
        block += value.slice(label.length);
        if (value.endsWith(BLOCK_END)) {
          await readBlock(block.slice(0, -1), entries);
          block = '';
        }
        if (--left === 0) return entries;
      }
    }
    throw new GapError(`snapshot ${entry.id} lacks ${left} parts of ${name}`);
  }

  private async readOn(): Promise<ListedSnapshot[]> {
    const { start, end } = await this.log.bounds('snapshot-index', 0);
    const listed = this.listed.filter(({ offset }) => offset >= start);
    const from = Math.max(start, this.next);
    for await (const records of batchesOf(this.log, 'snapshot-index', 0, from, end)) {
      for (const { offset, value } of records)
        listed.push({ ...(JSON.parse(value) as IndexEntry), offset });
    }
    this.next = end;
    return (this.listed = listed);
  }
}

const labelOf = ({ id }: IndexEntry, section: string) => `${id} ${section} `;

function partsOf(text: string, label: string): NewRecord[] {
  return Array.from({ length: Math.ceil(text.length / PART_CHARS) }, (_, index) => ({
    topic: 'snapshots',
    partition: 0,
    value: label + text.slice(index * PART_CHARS, (index + 1) * PART_CHARS),
  }));
}
