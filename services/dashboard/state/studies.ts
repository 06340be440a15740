// How far the monitor's own studies have come.
import { computed } from '@preact/signals';
import type { Studies } from '../../../libs/history/schemas.js';
import type { StudyState } from '../../../libs/studies/security/live/schemas.js';
import { follow } from './follow.js';
import { liveSeq } from './live.js';
import { client, now } from './session.js';

const POLL_MS = 2000;
/** A study that has work waiting and has not moved for this long is stale. */
const STALE_MS = 20_000;

const STUDY_NAMES: Record<string, string | undefined> = {
  exposure: 'Screening',
  flow: 'Power flow',
  security: 'AC N-1',
};

export const studyName = (study: string): string => STUDY_NAMES[study] ?? study;

/** What a study may say of itself. */
type Status = Studies['studies'][number] &
  Partial<{
    state: StudyState;
    failed: string;
    complete: boolean;
    completeSeq: number | null;
    overloads: number;
    maxLoading: number;
    islands: number;
    monitoredBuses: number;
  }>;

/** One study, over all partitions. */
export interface Freshness {
  study: string;
  state: StudyState | 'partial';
  /** The oldest event that it describes. */
  seq: number;
  /** Whether there has been a later one. */
  behind: boolean;
  /** Since when it has been stuck behind, if it is. */
  behindSinceMs?: number;
  /** Why its last run gave nothing. */
  failed?: string;
  overloads: number;
  /** Absent where nothing is rated. */
  maxLoading?: number;
}

/** The first that any partition is in speaks for the study. */
const STATE_ORDER = ['failed', 'no-solution', 'starting', 'partial', 'lagging', 'current'] as const;

function stateOf({ state, failed, complete, lagging }: Status): Freshness['state'] {
  if (failed) return 'failed';
  return complete === false ? 'partial' : (state ?? (lagging ? 'lagging' : 'current'));
}

/** A partition with nothing in it is always current, and must not speak for one that is blind. */
function stateOfAll(parts: Status[]): Freshness['state'] {
  const states = parts.map(stateOf);
  const first = STATE_ORDER.find((state) => states.includes(state)) ?? 'not-monitored';
  if (!states.includes('not-monitored') || (first !== 'current' && first !== 'lagging'))
    return first;
  const monitors = (part: Status) =>
    part.state !== 'not-monitored' && (part.monitoredBuses ?? part.islands ?? 0) > 0;
  return parts.some(monitors) ? 'partial' : 'not-monitored';
}

let stuck = new Map<string, number>();

function summarise({ seq: newest, studies }: Studies): Freshness[] {
  const before = stuck;
  stuck = new Map();
  const stuckSince = ({ study, partition, seq, failed }: Status) => {
    const place = `${study} ${partition} ${seq}`;
    stuck.set(place, before.get(place) ?? Date.now() - (failed ? STALE_MS : 0));
    return stuck.get(place)!;
  };
  const names = [...new Set(studies.map(({ study }) => study))].sort();
  return names.map((study) => {
    const parts: Status[] = studies.filter((part) => part.study === study);
    const late = parts.filter((part) => part.lagging || part.failed || part.state === 'lagging');
    const loadings = parts.flatMap(({ maxLoading }) => maxLoading ?? []);
    return {
      study,
      state: stateOfAll(parts),
      seq: Math.min(newest, ...late.map(({ completeSeq, seq }) => completeSeq ?? seq)),
      behind: late.length > 0,
      behindSinceMs: late.length > 0 ? Math.min(...late.map(stuckSince)) : undefined,
      failed: parts.find(({ failed }) => failed)?.failed,
      overloads: parts.reduce((sum, { overloads = 0 }) => sum + overloads, 0),
      maxLoading: loadings.length > 0 ? Math.max(...loadings) : undefined,
    };
  });
}

export const studies = follow({
  subject: () => true,
  revision: () => now.value,
  gapMs: POLL_MS,
  ask: async () => summarise(await client.value.get<Studies>('studies', { list: false })),
});

/** An event since the last answer puts a study behind, too. */
export const isBehind = ({ behind, seq }: Freshness): boolean =>
  behind || seq < (liveSeq.value ?? 0);

export const isStale = (behindSinceMs: number | undefined): boolean =>
  behindSinceMs !== undefined && now.value - behindSinceMs > STALE_MS;

export const staleStudies = computed(() =>
  (studies.answer.value ?? []).filter((study) => isStale(study.behindSinceMs)),
);
