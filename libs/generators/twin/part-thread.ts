// Builds one part of a twin, on a worker thread.
import { Random } from '../../graph/random/random.js';
import type { LinkCount } from './distribution.js';
import { Matcher } from './matching.js';
import { Wiring } from './wiring.js';

/** A run of one class's stubs in the whole twin. It may begin and end in the middle of a bus. */
export interface StubRun {
  degree: number;
  start: number;
  length: number;
  /** How many of its first bus's stubs come before it. */
  skipped: number;
}

export interface Part {
  /** By class. */
  runs: StubRun[];
  links: LinkCount[];
  seed: number;
}

export interface BuiltPart {
  /** Two stubs of the whole twin for each link. */
  stubs: Int32Array;
  /** What could not be placed within the part. */
  unplaced: LinkCount[];
}

export default function buildPart({ runs, links, seed }: Part): BuiltPart {
  const wiring = new Wiring(
    runs.map(({ degree, length, skipped }) => ({
      degree,
      buses: length === 0 ? 0 : Math.ceil((skipped + length) / degree),
    })),
  );
  const placeInRun = (stub: number, c: number) => stub - wiring.firstStub[c] - runs[c].skipped;
  const matcher = new Matcher(wiring, new Random(seed), (stub, c) => {
    return placeInRun(stub, c) >= 0 && placeInRun(stub, c) < runs[c].length;
  });
  const unplaced: LinkCount[] = [];
  for (const [a, b, count] of links) {
    let left = count;
    while (left > 0 && matcher.tryLink(a, b)) left--;
    if (left > 0) unplaced.push([a, b, left]);
  }

  const inWhole = (stub: number) => {
    const c = wiring.classOf[wiring.owners[stub]];
    return runs[c].start + placeInRun(stub, c);
  };
  const stubs = new Int32Array(wiring.stubs);
  let end = 0;
  wiring.mates.forEach((mate, stub) => {
    if (mate < stub) return;
    stubs[end++] = inWhole(stub);
    stubs[end++] = inWhole(mate);
  });
  return { stubs: stubs.subarray(0, end), unplaced };
}
