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

/** A map whose checkpoint costs what changed. After changing a value in place, `set` it again. */
export class SavedMap<V> {
  private readonly entries: Map<string, V>;
  /** Changed keys, and whether the last checkpoint has them. */
  private readonly dirty = new Map<string, boolean>();

  /** Iteration follows insertion, which a restore can keep only if given `rank`. */
  constructor(
    private readonly prefix: string,
    entries: CheckpointEntries,
    rank: (value: V) => number = () => 0,
  ) {
    this.entries = new Map(
      [...readEntries<V>(entries, prefix)].sort((a, b) => rank(a[1]) - rank(b[1])),
    );
  }

  get size(): number {
    return this.entries.size;
  }

  get(key: string): V | undefined {
    return this.entries.get(key);
  }

  keys(): IterableIterator<string> {
    return this.entries.keys();
  }

  values(): IterableIterator<V> {
    return this.entries.values();
  }

  set(key: string, value: V): void {
    if (!this.dirty.has(key)) this.dirty.set(key, this.entries.has(key));
    this.entries.set(key, value);
  }

  delete(key: string): void {
    if (!this.entries.delete(key)) return;
    if (this.dirty.get(key) === false) this.dirty.delete(key);
    else this.dirty.set(key, true);
  }

  /** Deletes the oldest entries beyond `size`. */
  trim(size: number): void {
    for (const key of this.entries.keys()) {
      if (this.entries.size <= size) return;
      this.delete(key);
    }
  }

  save(changed: ChangedEntries): void {
    for (const key of this.dirty.keys()) {
      const value = this.entries.get(key);
      changed.set(`${this.prefix}/${key}`, value === undefined ? null : JSON.stringify(value));
    }
    this.dirty.clear();
  }
}
