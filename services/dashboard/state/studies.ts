// How far the monitor's own studies have come.
import { computed } from '@preact/signals';
import type { Studies } from '../../../libs/history/schemas.js';
import { follow } from './follow.js';
import { client, now } from './session.js';

const POLL_MS = 3000;
/** A study that has work waiting and has not moved for this long is stale. */
const STALE_MS = 20_000;

const STUDY_NAMES: Record<string, string | undefined> = {
  exposure: 'Screening',
  flow: 'Power flow',
  security: 'AC N-1',
};

export const studyName = (study: string): string => STUDY_NAMES[study] ?? study;

export interface Freshness {
  study: string;
  seq: number;
  /** Since when it has been stuck behind, if it is. */
  behindSinceMs?: number;
  /** Why its last run gave nothing. */
  failed?: string;
  /** Of a study that takes many rounds: its cases so far, and in all. */
  checked: number;
  total: number;
}

/** What a study may say of itself. */
type Status = Partial<{ failed: string; checked: number; contingencies: number }>;

let stuck = new Map<string, number>();

function slowestPartitions({ studies }: Studies): Freshness[] {
  const before = stuck;
  const slowest = new Map<string, Freshness>();
  stuck = new Map();
  for (const status of studies) {
    const { study, partition, seq, lagging } = status;
    const place = `${study} ${partition} ${seq}`;
    const { failed, contingencies: total = 0, checked = total } = status as Status;
    if (lagging || failed)
      stuck.set(place, before.get(place) ?? Date.now() - (failed ? STALE_MS : 0));
    const behindSinceMs = stuck.get(place);
    const other = slowest.get(study);
    const slower = other && (other.behindSinceMs ?? Infinity) <= (behindSinceMs ?? Infinity);
    slowest.set(study, {
      ...(slower ? other : { study, seq, behindSinceMs, failed }),
      checked: checked + (other?.checked ?? 0),
      total: total + (other?.total ?? 0),
    });
  }
  return [...slowest.values()].sort((a, b) => a.study.localeCompare(b.study));
}

export const studies = follow({
  subject: () => true,
  revision: () => now.value,
  gapMs: POLL_MS,
  ask: async () => slowestPartitions(await client.value.get<Studies>('studies')),
});

export const isStale = (behindSinceMs: number | undefined): boolean =>
  behindSinceMs !== undefined && now.value - behindSinceMs > STALE_MS;

export const staleStudies = computed(() =>
  (studies.answer.value ?? []).filter((study) => isStale(study.behindSinceMs)),
);
