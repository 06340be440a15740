import { limits } from '../../grid/limits.js';
import type { CheckpointEntries, ChangedEntries } from '../../log/ports.js';
import { SavedMap } from '../saved-map.js';

const PAGE_IDS = 250;

interface Page {
  number: number;
  seen: [id: string, seq: number][];
}

/** The ids of the latest accepted events that had one. They expire a page at a time. */
export class RecentIds {
  private readonly seqs = new Map<string, number>();
  private readonly pages: SavedMap<Page>;
  private current: Page = { number: 0, seen: [] };

  constructor(entries: CheckpointEntries) {
    this.pages = new SavedMap('ids', entries, (page) => page.number);
    for (const page of this.pages.values()) {
      for (const [id, seq] of page.seen) this.seqs.set(id, seq);
      this.current = page;
    }
  }

  seqOf(id: string): number | undefined {
    return this.seqs.get(id);
  }

  add(id: string, seq: number): void {
    if (this.current.seen.length === PAGE_IDS) {
      this.current = { number: this.current.number + 1, seen: [] };
      const expired = String(this.current.number - 1 - limits.duplicateWindowEvents / PAGE_IDS);
      for (const [old] of this.pages.get(expired)?.seen ?? []) this.seqs.delete(old);
      this.pages.delete(expired);
    }
    this.seqs.set(id, seq);
    this.current.seen.push([id, seq]);
    this.pages.set(String(this.current.number), this.current);
  }

  save(changed: ChangedEntries): void {
    this.pages.save(changed);
  }
}
