import { createHash } from 'node:crypto';
import type { ParsedEvent } from '../../events/events.js';
import { limits } from '../../grid/limits.js';
import type { CheckpointEntries, ChangedEntries } from '../../log/ports.js';
import { SavedMap } from '../saved-map.js';

const PAGE_IDS = 250;

interface Page {
  number: number;
  seen: [id: string, seq: number][];
}

/** An id together with what its event is about, since producers' counters restart. */
export function qualifiedId({ id, batch, changes, readings, order }: ParsedEvent): string {
  const subjects = changes.map(({ kind, action, id, ends }) => [kind, action, ends ?? id]);
  if (!batch && subjects.length === 1) return JSON.stringify([id, ...subjects[0]]);
  // Every scan is about the same points, so its values count too.
  const values = readings?.map((reading) => {
    const { point, value, quality } = (reading ?? {}) as Record<string, unknown>;
    return [point, value, quality].map((part) => (typeof part === 'object' ? null : part));
  });
  const content = JSON.stringify(values ?? order ?? subjects);
  return JSON.stringify([id, createHash('sha256').update(content).digest('base64').slice(0, 16)]);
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
