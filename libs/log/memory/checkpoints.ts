import type { ChangedEntries, Checkpoint, CheckpointStore, StageState } from '../ports.js';

export class MemoryCheckpoints implements CheckpointStore {
  private readonly saved = new Map<string, Checkpoint>();

  claim(name: string): Promise<Checkpoint> {
    const saved: Checkpoint = this.saved.get(name) ?? { epoch: 0, offset: 0, entries: new Map() };
    this.saved.set(name, saved);
    saved.epoch++;
    return Promise.resolve({ ...saved, entries: new Map(saved.entries) });
  }

  peek(name: string): Promise<StageState> {
    const saved = this.saved.get(name);
    return Promise.resolve({ offset: saved?.offset ?? 0, entries: new Map(saved?.entries) });
  }

  commit(name: string, epoch: number, offset: number, changed: ChangedEntries): Promise<boolean> {
    const saved = this.saved.get(name);
    if (saved?.epoch !== epoch) return Promise.resolve(false);
    saved.offset = offset;
    for (const [key, value] of changed) {
      if (value === null) saved.entries.delete(key);
      else saved.entries.set(key, value);
    }
    return Promise.resolve(true);
  }

  holds(name: string, epoch: number): Promise<boolean> {
    return Promise.resolve(this.saved.get(name)?.epoch === epoch);
  }
}
