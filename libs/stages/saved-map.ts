import type { ChangedEntries, CheckpointEntries } from '../log/ports.js';

export function readEntry<T>(entries: CheckpointEntries, name: string): T | undefined {
  const text = entries.get(name);
  return text === undefined ? undefined : (JSON.parse(text) as T);
}

/** The entries named `prefix/key`, as keys and parsed values. */
export function* readEntries<T>(
  entries: CheckpointEntries,
  prefix: string,
): Generator<[string, T]> {
  for (const [name, text] of entries) {
    if (name.startsWith(`${prefix}/`)) yield [name.slice(prefix.length + 1), JSON.parse(text) as T];
  }
}

interface Slot<V> {
  key: string;
  value: V;
  /** Whether the last checkpoint has the key. */
  stored: boolean;
  /** Its place among the changed slots, or CLEAN. */
  place: number;
}

const CLEAN = -1;

/** A map whose checkpoint costs what changed. After changing a value in place, `set` it again. */
export class SavedMap<V> {
  private readonly slots = new Map<string, Slot<V>>();
  // Lists, since most keys come and go between two checkpoints, and a second map would double their cost.
  private changed: Slot<V>[] = [];
  private removed: string[] = [];

  /** Iteration follows insertion, which a restore can keep only if given `rank`. */
  constructor(
    private readonly prefix: string,
    entries: CheckpointEntries,
    rank: (value: V) => number = () => 0,
  ) {
    const saved = [...readEntries<V>(entries, prefix)].sort((a, b) => rank(a[1]) - rank(b[1]));
    for (const [key, value] of saved)
      this.slots.set(key, { key, value, stored: true, place: CLEAN });
  }

  get size(): number {
    return this.slots.size;
  }

  get(key: string): V | undefined {
    return this.slots.get(key)?.value;
  }

  keys(): IterableIterator<string> {
    return this.slots.keys();
  }

  *values(): IterableIterator<V> {
    for (const { value } of this.slots.values()) yield value;
  }

  set(key: string, value: V): void {
    let slot = this.slots.get(key);
    if (slot) slot.value = value;
    else this.slots.set(key, (slot = { key, value, stored: false, place: CLEAN }));
    if (slot.place === CLEAN) slot.place = this.changed.push(slot) - 1;
  }

  delete(key: string): void {
    const slot = this.slots.get(key);
    if (slot === undefined) return;
    this.slots.delete(key);
    // A table that the map has outgrown still points to the slot, and would keep its value alive.
    slot.value = undefined as V;
    if (slot.stored) this.removed.push(key);
    if (slot.place === CLEAN) return;
    const last = this.changed.pop()!;
    if (last !== slot) this.changed[(last.place = slot.place)] = last;
  }

  /** Deletes the oldest entries beyond `size`. */
  trim(size: number): void {
    for (const key of this.slots.keys()) {
      if (this.slots.size <= size) return;
      this.delete(key);
    }
  }

  save(changed: ChangedEntries): void {
    for (const key of this.removed) changed.set(`${this.prefix}/${key}`, null);
    for (const slot of this.changed) {
      changed.set(`${this.prefix}/${slot.key}`, JSON.stringify(slot.value));
      slot.stored = true;
      slot.place = CLEAN;
    }
    this.removed = [];
    this.changed = [];
  }
}
