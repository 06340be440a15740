import type { Source } from './source.js';

const LISTED = 30;

/** Counts what a file holds that a grid cannot, or holds only roughly, to say so once. */
export class Remarks {
  private readonly counts = {
    'not modelled': new Map<string, number>(),
    simplified: new Map<string, number>(),
  };

  passOver(what: string, count = 1): void {
    add(this.counts['not modelled'], what, count);
  }

  simplify(what: string): void {
    add(this.counts.simplified, what, 1);
  }

  report(source: Source): void {
    for (const [title, counts] of Object.entries(this.counts)) {
      const items = [...counts].slice(0, LISTED).map(([what, count]) => `${what} (${count})`);
      if (counts.size > LISTED) items.push(`${counts.size - LISTED} more`);
      if (items.length > 0) source.warn(`${title}: ${items.join('; ')}`);
    }
  }
}

function add(counts: Map<string, number>, what: string, count: number): void {
  if (count > 0) counts.set(what, (counts.get(what) ?? 0) + count);
}
