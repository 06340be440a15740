// The latest rounds of all partitions, as one table to page through.
import { elementKey, type Place } from './job.js';
import { harmsOf, type Harm, type Risk } from './risks.js';
import type { Round } from './round-status.js';
import type { RoundOptions, RoundRow } from './schemas.js';
import { named } from './wording.js';

const PAGE_ROWS = 100;
const KINDS = {
  overload: 'overload',
  low: 'voltage',
  high: 'voltage',
  unsolved: 'no-solution',
  shortfall: 'shortfall',
} as const;

interface Entry {
  seq: number;
  kind: Risk['kind'];
  /** The same for all that break one limit. */
  limit: string;
  harm: Harm;
  place?: Place;
}

export class RoundTable {
  private readonly entries: Entry[] = [];

  constructor(rounds: Round[]) {
    for (const { status, outcomes, places } of rounds) {
      for (const [kind, id, harm] of outcomes.flatMap((outcome) => [...harmsOf(outcome)])) {
        const place = harm.breach && places[elementKey(harm.breach)];
        this.entries.push({ seq: status.seq, kind, limit: `${kind}:${id}`, harm, place });
      }
    }
    const nameOf = ({ limit, harm }: Entry) => `${harm.outcome.contingency.id} ${limit}`;
    this.entries.sort(
      (a, b) => b.harm.severity - a.harm.severity || (nameOf(a) < nameOf(b) ? -1 : 1),
    );
  }

  page(options: RoundOptions): { total: number; rows: RoundRow[] } {
    const { by = 'contingency', offset = 0, limit = PAGE_ROWS } = options;
    const groups = new Map<unknown, { worst: Entry; count: number }>();
    for (const entry of this.entries) {
      if (!matches(entry, options)) continue;
      const { id } = entry.harm.outcome.contingency;
      const key = by === 'contingency' ? id : by === 'limit' ? entry.limit : entry;
      const group = groups.get(key);
      if (group) group.count++;
      else groups.set(key, { worst: entry, count: 1 });
    }
    const shown = [...groups.values()].slice(offset, offset + limit);
    return { total: groups.size, rows: shown.map(({ worst, count }) => toRow(worst, count)) };
  }
}

function matches({ kind, harm, place }: Entry, options: RoundOptions): boolean {
  const { breach, outcome } = harm;
  const { contingency, element, text } = options;
  if (options.kind !== undefined && KINDS[kind] !== options.kind) return false;
  if (contingency !== undefined && outcome.contingency.id !== contingency) return false;
  if (element !== undefined && (!breach || elementKey(breach) !== element)) return false;
  if (text === undefined) return true;
  const names = `${named(outcome.contingency)}\n${place ? named(place) : ''}`;
  return names.toLowerCase().includes(text.toLowerCase());
}

function toRow({ seq, kind, harm, place }: Entry, count: number): RoundRow {
  const { outcome, breach, value } = harm;
  return {
    seq,
    contingency: outcome.contingency,
    kind: KINDS[kind],
    element: breach && {
      kind: kind === 'overload' ? 'line' : 'bus',
      id: breach.id,
      ...{ title: place!.title, place: place!.place, kv: place!.kv },
    },
    before: breach?.base ?? null,
    after: kind === 'unsolved' ? null : value,
    limit: breach?.limit ?? null,
    count,
  };
}
