// A part's counts seldom fill whole buses. So each part is given runs of the twin's stubs, and a bus
// that straddles two runs belongs to both. Nothing is rounded, and the whole stays exact.
import { availableParallelism } from 'node:os';
import type { Random } from '../../graph/random/random.js';
import type { LinkCount } from './distribution.js';
import type { BuiltPart, Part } from './part-thread.js';
import type { Wiring } from './wiring.js';

/** Wires the parts. Returns each stub's part, and the links that are still to be placed. */
export async function wireInParallel(
  wiring: Wiring,
  split: LinkCount[][],
  random: Random,
  threads = availableParallelism(),
): Promise<{ partOf: Int32Array; unplaced: LinkCount[] }> {
  const { owners, classOf, firstStub } = wiring;
  const partOf = new Int32Array(wiring.stubs);
  const straddles = new Uint8Array(wiring.count);
  const next = firstStub.slice();
  const parts = split.map((links, part): Part => {
    const lengths = new Int32Array(wiring.classes.length);
    for (const [a, b, count] of links) {
      lengths[a] += count;
      lengths[b] += count;
    }
    const runs = wiring.classes.map(({ degree }, c) => {
      const start = next[c];
      const skipped = lengths[c] === 0 ? 0 : (start - firstStub[c]) % degree;
      if (skipped > 0) straddles[owners[start]] = 1;
      partOf.fill(part, start, (next[c] += lengths[c]));
      return { degree, start, length: lengths[c], skipped };
    });
    return { runs, links, seed: random.below(2 ** 32) };
  });

  const built = await buildOnThreads(parts, Math.min(threads, parts.length));
  const unplaced = built.flatMap((part) => part.unplaced);
  for (const { stubs } of built) {
    for (let i = 0; i < stubs.length; i += 2) {
      const u = owners[stubs[i]];
      const v = owners[stubs[i + 1]];
      // Only buses in several parts can have been linked twice.
      if (straddles[u] && straddles[v] && !wiring.canLink(u, v)) {
        unplaced.push([classOf[u], classOf[v], 1]);
      } else {
        wiring.link(stubs[i], stubs[i + 1]);
      }
    }
  }
  return { partOf, unplaced };
}

async function buildOnThreads(parts: Part[], threads: number): Promise<BuiltPart[]> {
  const { Piscina } = await import('piscina');
  const pool = new Piscina<Part, BuiltPart>({
    filename: new URL('part-thread.js', import.meta.url).href,
    minThreads: threads,
    maxThreads: threads,
  });
  try {
    return await Promise.all(parts.map((part) => pool.run(part)));
  } finally {
    await pool.destroy();
  }
}
