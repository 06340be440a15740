import type {
  ChangedEntries,
  Checkpoint,
  CheckpointStore,
  CheckpointEntries,
  StageState,
} from '../ports.js';
import type { Store } from './store.js';
import type { Writer } from './writer.js';

export class EmbeddedCheckpoints implements CheckpointStore {
  /** One process holds the folder, so memory knows the newest epoch before the disk does. */
  private readonly epochs = new Map<string, number>();

  constructor(
    private readonly store: Store,
    private readonly writer: Writer,
  ) {}

  async claim(name: string): Promise<Checkpoint> {
    const { store } = this;
    const epoch = await store.read(() => {
      const last = this.epochs.get(name) ?? Number(store.get(store.entries, [name, 'epoch']) ?? 0);
      this.epochs.set(name, last + 1);
      return last + 1;
    });
    await this.writer.submit(() => store.put(store.entries, [name, 'epoch'], String(epoch)));
    return { epoch, ...(await this.peek(name)) };
  }

  peek(name: string): Promise<StageState> {
    const { store } = this;
    return store.read(() => {
      const entries: CheckpointEntries = new Map();
      for (const [key, value] of store.range(store.entries, [name, 'part'], [name, 'part~'])) {
        entries.set(key[2], value);
      }
      return { offset: Number(store.get(store.entries, [name, 'offset']) ?? 0), entries };
    });
  }

  async commit(
    name: string,
    epoch: number,
    offset: number,
    changed: ChangedEntries,
  ): Promise<boolean> {
    if (epoch !== this.epochs.get(name)) return false;
    await this.writer.submit(() => {
      const { entries } = this.store;
      this.store.put(entries, [name, 'offset'], String(offset));
      for (const [entry, value] of changed) {
        const key = [name, 'part', entry];
        if (value === null) void entries.remove(key);
        else this.store.put(entries, key, value);
      }
    });
    return true;
  }

  holds(name: string, epoch: number): Promise<boolean> {
    return Promise.resolve(epoch === this.epochs.get(name));
  }
}
