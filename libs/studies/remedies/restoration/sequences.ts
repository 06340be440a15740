// The sets of switching steps that bring load back, close no loop and leave no served load dark.
import { isDisconnector } from '../switching/candidate.js';
import type { Link, Sections } from './sections.js';

export interface Sequence {
  opened: Link[];
  /** In the order of closing. */
  closed: Link[];
  restoredMw: number;
  interruptedMw: number;
}

function* choose<T>(items: T[], count: number, first = 0, chosen: T[] = []): Generator<T[]> {
  if (chosen.length === count) {
    yield chosen;
    return;
  }
  for (let k = first; k <= items.length - count + chosen.length; k++)
    yield* choose(items, count, k + 1, [...chosen, items[k]]);
}

/** Sets of sections, which are put back to an earlier state at little cost. */
class Parts {
  readonly parent: Int32Array;

  constructor(count: number) {
    this.parent = Int32Array.from({ length: count }, (_, section) => section);
  }

  /** The root is the lowest, so that of whatever is live is 0. */
  find(section: number): number {
    const { parent } = this;
    while (parent[section] !== section) section = parent[section] = parent[parent[section]];
    return section;
  }

  /** Returns false if it closes a loop. */
  join({ from, to }: Link): boolean {
    const [a, b] = [this.find(from), this.find(to)];
    this.parent[Math.max(a, b)] = Math.min(a, b);
    return a !== b;
  }
}

/** Each that has exactly so many steps, all of them needed. Yields undefined for a set that fails. */
export function* sequencesOf(sections: Sections, steps: number): Generator<Sequence | undefined> {
  const { openable, ties, loadMw, wasLive, faulted } = sections;
  const parts = new Parts(loadMw.length);
  const apart = parts.parent.slice();
  const isLive = (section: number) => parts.find(section) === 0;
  const liveMw = (was: boolean) =>
    loadMw.reduce((sum, mw, k) => sum + (wasLive[k] === was && isLive(k) ? mw : 0), 0);
  const servedMw = loadMw.reduce((sum, mw, k) => sum + (wasLive[k] ? mw : 0), 0);
  const isQuiet = ({ table, slot }: Link) => isDisconnector(table, slot);
  const inTurn = [...ties.filter(isQuiet), ...ties.filter((tie) => !isQuiet(tie))];

  function attempt(opened: Link[], closed: Link[], keptMw: number): Sequence | undefined {
    for (const tie of closed) {
      const before = isQuiet(tie) ? liveMw(true) + liveMw(false) : 0;
      if (!parts.join(tie)) return undefined;
      // Disconnectors close first, and may pick up no load.
      if (isQuiet(tie) && liveMw(true) + liveMw(false) > before) return undefined;
    }
    if (closed.some(({ from }) => !isLive(from))) return undefined;
    if (opened.some(({ from, to }) => !isLive(from) && !isLive(to))) return undefined;
    if (loadMw.some((_, k) => (isLive(k) ? faulted[k] : wasLive[k]))) return undefined;
    const restoredMw = liveMw(false);
    return restoredMw > 0
      ? { opened, closed, restoredMw, interruptedMw: servedMw - keptMw }
      : undefined;
  }

  for (let closings = Math.min(steps, ties.length); closings > 0; closings--) {
    for (const opened of choose(openable, steps - closings)) {
      // Each live link that opens needs a tie of its own, and the dark area one more.
      if (opened.filter(({ from }) => wasLive[from]).length >= closings) {
        yield undefined;
        continue;
      }
      parts.parent.set(apart);
      for (const link of openable) if (!opened.includes(link)) parts.join(link);
      const [isolated, keptMw] = [parts.parent.slice(), liveMw(true)];
      for (const closed of choose(inTurn, closings)) {
        parts.parent.set(isolated);
        yield attempt(opened, closed, keptMw);
      }
    }
  }
}
