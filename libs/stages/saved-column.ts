import { fit } from '../graph/arrays/lists.js';
import type { ChangedEntries, CheckpointEntries } from '../log/ports.js';

const PAGE_ROWS = 1024;

/** Numbers by row, NaN until set. A checkpoint holds the changed pages as bytes, which is quick. */
export class SavedColumn {
  private values = new Float64Array(0);
  private readonly dirty: boolean[] = [];

  constructor(
    private readonly prefix: string,
    entries: CheckpointEntries = new Map(),
  ) {
    for (const [name, text] of entries) {
      if (!name.startsWith(`${prefix}/`)) continue;
      const page = Number(name.slice(prefix.length + 1));
      this.makeRoom(page);
      this.bytesOf(page).write(JSON.parse(text) as string, 'base64');
    }
  }

  get(row: number): number {
    return row < this.values.length ? this.values[row] : NaN;
  }

  set(row: number, value: number): void {
    if (Object.is(this.get(row), value)) return;
    const page = Math.floor(row / PAGE_ROWS);
    if (!this.dirty[page]) this.makeRoom(page);
    this.dirty[page] = true;
    this.values[row] = value;
  }

  save(changed: ChangedEntries): void {
    this.dirty.forEach((_, page) =>
      changed.set(`${this.prefix}/${page}`, `"${this.bytesOf(page).toString('base64')}"`),
    );
    this.dirty.length = 0;
  }

  private makeRoom(page: number): void {
    this.values = fit(this.values, (page + 1) * PAGE_ROWS - 1, NaN);
  }

  private bytesOf(page: number): Buffer {
    return Buffer.from(this.values.buffer, 8 * page * PAGE_ROWS, 8 * PAGE_ROWS);
  }
}
