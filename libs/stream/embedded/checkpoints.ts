import type { Database } from 'lmdb';
import type { ChangedParts, Checkpoint, CheckpointStore, Parts } from '../ports.js';
import type { Writer } from './writer.js';

/** A checkpoint's name, then `epoch`, `offset`, or `part` and the part's name. */
export type CheckpointKey = string[];

export class EmbeddedCheckpoints implements CheckpointStore {
  /** One process holds the folder, so memory knows the newest epoch before the disk does. */
  private readonly epochs = new Map<string, number>();

  constructor(
    private readonly entries: Database<string, CheckpointKey>,
    private readonly writer: Writer,
  ) {}

  async claim(name: string): Promise<Checkpoint> {
    const { entries } = this;
    const epoch = (this.epochs.get(name) ?? Number(entries.get([name, 'epoch']) ?? 0)) + 1;
    this.epochs.set(name, epoch);
    await this.writer.submit(() => void entries.put([name, 'epoch'], String(epoch)));
    const parts: Parts = new Map();
    for (const { key, value } of entries.getRange({
      start: [name, 'part'],
      end: [name, 'part~'],
    })) {
      parts.set(key[2], value);
    }
    return { epoch, offset: Number(entries.get([name, 'offset']) ?? 0), parts };
  }

  async commit(
    name: string,
    epoch: number,
    offset: number,
    changed: ChangedParts,
  ): Promise<boolean> {
    if (epoch !== this.epochs.get(name)) return false;
    const { entries } = this;
    await this.writer.submit(() => {
      void entries.put([name, 'offset'], String(offset));
      for (const [part, value] of changed) {
        const key = [name, 'part', part];
        void (value === null ? entries.remove(key) : entries.put(key, value));
      }
    });
    return true;
  }

  holds(name: string, epoch: number): Promise<boolean> {
    return Promise.resolve(epoch === this.epochs.get(name));
  }
}
