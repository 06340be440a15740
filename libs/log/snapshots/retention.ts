// What `--retain` drops. It follows from the snapshots alone, so a crash half-way needs no repair.
import { InputError, quote } from '../../grid/errors.js';
import type { HistorySnapshot, StagePlace } from './index-entry.js';

const UNITS_MS: Record<string, number> = {
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: 86_400_000,
  w: 7 * 86_400_000,
  y: 365.25 * 86_400_000,
};

export function retainedMs(duration: string): number {
  const [, count, unit] = /^(\d+(?:\.\d+)?)([smhdwy])$/.exec(String(duration)) ?? [];
  if (Number(count) > 0) return Number(count) * UNITS_MS[unit];
  throw new InputError(
    `retain takes a duration such as 90d, in s, m (minutes), h, d, w or y, not ${quote(duration)}`,
  );
}

export interface Retention {
  /** Drop below each, in this order: a snapshot goes out of the index before its records go. */
  cuts: StagePlace[];
  /** The stages that, at the newest snapshot, needed history which could go; and where that ends. */
  behind: [stage: string, offset: number][];
}

/** History begins at the newest snapshot that was taken by `oldestMs`. No stage loses what it has yet to read. */
export function retentionOf(snapshots: HistorySnapshot[], oldestMs: number): Retention {
  const base = snapshots.findLast(({ takenMs }) => takenMs <= oldestMs);
  if (!base) return { cuts: [], behind: [] };
  const firstPart = Math.min(...Object.values(base.sections).map((section) => section!.from));
  const cuts: StagePlace[] = [
    { topic: 'snapshot-index', partition: 0, offset: base.offset },
    { topic: 'snapshots', partition: 0, offset: firstPart },
    { topic: 'events', partition: 0, offset: base.moment.offsets.events },
    { topic: 'alerts', partition: 0, offset: base.moment.offsets.alerts },
    { topic: 'dead-letters', partition: 0, offset: base.deadLetters },
  ];
  const wanted = cuts.map(({ offset }) => offset);
  const behind: Retention['behind'] = [];
  for (const [name, place] of Object.entries(snapshots.at(-1)!.stages)) {
    const { topic, partition, offset } = place!;
    const at = cuts.findIndex((cut) => cut.topic === topic && cut.partition === partition);
    if (at < 0) cuts.push({ topic, partition, offset });
    else cuts[at].offset = Math.min(cuts[at].offset, offset);
    if (offset < wanted[at]) behind.push([name, wanted[at]]);
  }
  return { cuts, behind };
}
