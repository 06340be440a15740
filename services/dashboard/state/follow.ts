import { batch, computed, effect, signal, untracked, type ReadonlySignal } from '@preact/signals';
import type { RequestError } from '../../../libs/client/errors.js';
import { epoch, isLive } from './live.js';

const RETRY_MS = 2000;
/** After an answer, rest this many times as long as the quicker of the last two took. */
const REST_FACTOR = 2;

interface Query<Subject, Answer> {
  /** What is wanted, or undefined for nothing. A change is asked about at once. */
  subject: () => Subject | undefined;
  /** When this changes, the same query is asked again, but no sooner than `gapMs`. */
  revision?: () => unknown;
  gapMs?: number;
  /** Whether the last answer stays on show while another subject is asked about. */
  keep?: boolean;
  ask: (subject: Subject) => Promise<Answer>;
}

export interface Followed<Answer> {
  answer: ReadonlySignal<Answer | undefined>;
  fault: ReadonlySignal<string | undefined>;
  /** True until the present subject has been answered or refused. */
  waiting: ReadonlySignal<boolean>;
  /** Since when the answer has been behind, if it is. */
  behindSinceMs: ReadonlySignal<number | undefined>;
}

/** Keeps an answer current with one request at a time, at a pace that the server can afford. */
export function follow<Subject, Answer>(query: Query<Subject, Answer>): Followed<Answer> {
  const { subject, revision, gapMs = 0, keep, ask } = query;
  const topic = computed(() => JSON.stringify(subject()) as string | undefined);
  const stamp = computed(() => JSON.stringify([epoch.value, revision?.()]));
  const answer = signal<Answer | undefined>(undefined);
  const fault = signal<string | undefined>(undefined);
  const done = signal<{ topic?: string; stamp?: string; restUntilMs: number }>({ restUntilMs: 0 });
  const busy = signal(false);
  const behindSinceMs = signal<number | undefined>(undefined);

  let lastTookMs = 0;

  async function run(): Promise<void> {
    const asked: { topic?: string; stamp?: string } = { topic: topic.value, stamp: stamp.value };
    const startMs = Date.now();
    let restMs = gapMs;
    let outcome: { answer?: Answer; fault?: string };
    busy.value = true;
    try {
      outcome = { answer: await ask(subject()!) };
    } catch (error) {
      const { status = 500, message } = error as RequestError;
      outcome = { fault: message };
      // A rejected query stays rejected until something changes.
      if (status !== 400) [asked.stamp, restMs] = [undefined, RETRY_MS];
    }
    // One slow answer, such as a cold thread's first, says little about the next.
    const tookMs = Date.now() - startMs;
    restMs = Math.max(restMs, REST_FACTOR * Math.min(tookMs, lastTookMs));
    lastTookMs = tookMs;
    batch(() => {
      busy.value = false;
      if (topic.value === undefined || (!keep && asked.topic !== topic.value)) return;
      answer.value = outcome.answer;
      fault.value = outcome.fault;
      // An answer that was overtaken on its way is as old as its request.
      if (asked.stamp) behindSinceMs.value = asked.stamp === stamp.value ? undefined : startMs;
      done.value = { ...asked, restUntilMs: Date.now() + restMs };
    });
  }

  effect(() => {
    if (topic.value !== undefined && keep) return;
    answer.value = fault.value = behindSinceMs.value = undefined;
    done.value = { restUntilMs: 0 };
  });
  effect(() => {
    const sameTopic = topic.value === done.value.topic;
    if (topic.value === undefined || (sameTopic && stamp.value === done.value.stamp)) return;
    untracked(() => (behindSinceMs.value ??= Date.now()));
    if (busy.value || !isLive.value) return;
    const timer = setTimeout(() => void run(), sameTopic ? done.value.restUntilMs - Date.now() : 0);
    return () => clearTimeout(timer);
  });
  return {
    answer,
    fault,
    behindSinceMs,
    waiting: computed(() => topic.value !== done.value.topic),
  };
}
