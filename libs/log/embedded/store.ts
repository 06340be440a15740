import { open, type Database, type Key, type RootDatabase } from 'lmdb';
import { statSync } from 'node:fs';
import { constants } from 'node:os';
import { dirname } from 'node:path';
import { messageOf } from '../../grid/errors.js';
import { seal, unseal } from './checksum.js';
import { damageMessage } from './damage.js';
import { shortageIn } from './room.js';

export const STORE_FILE = 'store.mdb';
export const LOG_TREE = 'log';

/** Topic, partition and offset. */
export type RecordKey = [string, number, number];
/** A checkpoint's name, then `epoch`, `offset`, or `part` (the stored word) and an entry's name. */
export type CheckpointKey = string[];

const VALUES = { encoding: 'string', compression: true } as const;

/** Every page of the file that is touched stays resident until the file is closed. */
const REOPEN_BYTES = 16 * 1024 * 1024;

/** The LMDB file, which holds the log and the checkpoints. */
export class Store {
  records!: Database<string, RecordKey>;
  entries!: Database<string, CheckpointKey>;
  isDamaged = false;
  private reopening: Promise<void> | undefined;
  private root!: RootDatabase;
  private opened!: { ino: number; size: number };
  private charsRead = 0;

  constructor(private readonly path: string) {
    this.open();
  }

  /** Runs `work`, which may read, at a moment when the file is open. */
  async read<T>(work: () => T): Promise<T> {
    while (this.reopening) await this.reopening;
    return work();
  }

  *range<K extends Key>(from: Database<string, K>, start: K, end: K): Generator<[K, string]> {
    try {
      for (const { key, value } of from.getRange({ start, end })) {
        yield [key, this.verified(key, value)];
      }
    } catch (error) {
      throw this.isDamaged ? error : this.damage(`cannot be read (${messageOf(error)})`);
    }
  }

  get<K extends Key>(from: Database<string, K>, key: K): string | undefined {
    const value = from.get(key);
    return value === undefined ? undefined : this.verified(key, value);
  }

  /** Within a transaction. */
  put<K extends Key>(into: Database<string, K>, key: K, value: string): void {
    void into.put(key, seal(value));
  }

  damage(cause: string): Error {
    this.isDamaged = true;
    return new Error(damageMessage(dirname(this.path), `${STORE_FILE} ${cause}`));
  }

  /** One transaction at a time. Resolves once it is flushed, or rejects with the plain cause. */
  async commit(write: () => void): Promise<void> {
    try {
      if (this.isWorthReopening()) await (this.reopening = this.reopen());
      await this.root.batch(write);
    } catch (error) {
      throw new Error(await this.causeOf(error), { cause: error });
    }
  }

  close(): Promise<void> {
    return this.root.close();
  }

  private verified(key: Key, stored: string): string {
    const value = unseal(stored);
    if (value === undefined) throw this.damage(`fails its checksum at ${JSON.stringify(key)}`);
    this.charsRead += value.length;
    return value;
  }

  private open(): void {
    this.root = open({
      path: this.path,
      // Without overlapping, a commit resolves only once it is flushed.
      overlappingSync: false,
      // lmdb's own batch has a promise that nobody can handle, which ends the process if a write fails.
      eventTurnBatching: false,
    });
    this.records = this.root.openDB(LOG_TREE, VALUES);
    this.entries = this.root.openDB('checkpoints', VALUES);
    this.opened = statSync(this.path);
    this.charsRead = 0;
  }

  private isWorthReopening(): boolean {
    const now = statSync(this.path, { throwIfNoEntry: false });
    // If the file has been moved, its old path would open as an empty store.
    if (now?.ino !== this.opened.ino) return false;
    return now.size - this.opened.size + this.charsRead >= REOPEN_BYTES;
  }

  private async reopen(): Promise<void> {
    await this.root.close();
    this.open();
    this.reopening = undefined;
  }

  private async causeOf(error: unknown): Promise<string> {
    // lmdb gives the real cause in a second promise.
    const detail = (error as { commitError?: Promise<unknown> }).commitError;
    const cause = (await detail?.catch((cause: unknown) => cause)) ?? error;
    if ((cause as { code?: number }).code === constants.errno.ENOSPC) return 'the disk is full';
    // It reports a write that only partly fits as an I/O error.
    return shortageIn(dirname(this.path)) ?? messageOf(cause);
  }
}
