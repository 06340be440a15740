// Adds remedies to a partition's alerts once they stand. The search has a thread of its own.
import {
  studySource,
  type AlertCandidate,
  type StudyResult,
} from '../../../libs/alerts/study-result.js';
import { Thread } from '../../../libs/concurrency/thread.js';
import { chunksOf } from '../../../libs/grid/chunk.js';
import { messageOf } from '../../../libs/grid/errors.js';
import type { Grid } from '../../../libs/grid/grid.js';
import { remedyLimits } from '../../../libs/grid/limits/remedies.js';
import { linkedRegionsAround } from '../../../libs/grid/region.js';
import { powerFlowObstacle } from '../../../libs/powerflow/requests.js';
import type { Subject } from '../../../libs/studies/remedies/advice.js';
import { darkNodes, subjectOf } from '../../../libs/studies/remedies/subjects.js';
import { liveSettings, type FlowThresholds } from '../../../libs/studies/security/live/model.js';
import type { AdviceThread } from './thread.js';

/** By then an alert has been published, and a burst of events is over. */
const SETTLING_MS = 500;
/** Advice is renewed this seldom while nothing is switched, so that measurements cause no flood of updates. */
const RENEWAL_MS = 30_000;

type Task = 'flow' | 'security';

export interface AdviceHost {
  partition: number;
  /** The grid itself, with its switches. */
  grid: Grid;
  /** Undefined in the middle of a step. */
  state(): { seq: number; thresholds: FlowThresholds } | undefined;
  send(result: StudyResult): void;
  failed(reason: string): void;
}

/** All partitions of a study thread share one advice thread, and take turns. */
let thread: Thread<AdviceThread> | undefined;
let turns = Promise.resolve();

function adviceThread(): Thread<AdviceThread> {
  if (thread) return thread;
  thread = new Thread<AdviceThread>(new URL('thread.js', import.meta.url));
  const forget = () => (thread = undefined);
  thread.done.then(forget, forget);
  return thread;
}

export class LiveAdvice {
  private readonly standing: Record<Task, AlertCandidate[]> = { flow: [], security: [] };
  /** By task and key: the alert's words and the state when it was last advised on. */
  private advised = new Map<
    string,
    { message: string; seq: number; switching: number; atMs: number }
  >();
  /** Counts the times that something has been switched. */
  private switching = 0;
  private timer: NodeJS.Timeout | undefined;
  private dueMs = Infinity;
  private busy = false;
  private closed = false;

  constructor(private readonly host: AdviceHost) {}

  /** Call with all that a task finds wrong, the worst first. */
  hear(task: string, notices: AlertCandidate[]): void {
    if (task !== 'flow' && task !== 'security') return;
    this.standing[task] = notices;
    this.schedule(SETTLING_MS);
  }

  /** Call after any change but a measurement. */
  switched(): void {
    this.switching++;
    this.schedule(SETTLING_MS);
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.timer);
  }

  private schedule(waitMs: number): void {
    if (this.closed || performance.now() + waitMs >= this.dueMs) return;
    clearTimeout(this.timer);
    this.dueMs = performance.now() + waitMs;
    this.timer = setTimeout(() => {
      this.dueMs = Infinity;
      if (this.busy) return this.schedule(SETTLING_MS);
      this.busy = true;
      turns = turns
        .then(() => this.advise())
        .catch((error: unknown) => this.host.failed(`remedies: ${messageOf(error)}`))
        .finally(() => (this.busy = false));
    }, waitMs);
  }

  private isDue(name: string, message: string, seq: number): boolean {
    const last = this.advised.get(name);
    if (last === undefined || last.switching !== this.switching) return true;
    if (last.seq === seq) return last.message !== message;
    const waitMs = last.atMs + RENEWAL_MS - performance.now();
    if (waitMs > 0) this.schedule(waitMs);
    return waitMs <= 0;
  }

  private async advise(): Promise<void> {
    const { host, switching } = this;
    const { grid, partition } = host;
    const state = host.state();
    if (this.closed || powerFlowObstacle(grid)) return;
    if (state === undefined) return this.schedule(SETTLING_MS);
    const { seq, thresholds } = state;
    const alerts = (['flow', 'security'] as const).flatMap((task) =>
      this.standing[task]
        .flatMap((notice) => {
          const subject = subjectOf(grid, notice);
          return subject
            ? { task, subject, name: `${task} ${notice.key}`, message: notice.message }
            : [];
        })
        .slice(0, remedyLimits.advisedAlerts),
    );
    const names = new Set(['supply', ...alerts.map(({ name }) => name)]);
    this.advised = new Map([...this.advised].filter(([name]) => names.has(name)));
    const note = (name: string, message: string) =>
      this.advised.set(name, { message, seq, switching, atMs: performance.now() });
    const due = alerts.filter(({ name, message }) => this.isDue(name, message, seq));
    const supplyIsDue = this.isDue('supply', '', seq);
    const dark = supplyIsDue ? darkNodes(grid).slice(0, remedyLimits.advisedAlerts) : [];
    if (supplyIsDue) note('supply', '');
    if (due.length + dark.length === 0) return;

    const seeds = [...dark, ...due.map(({ subject }) => grid.buses.find(subject.bus))];
    const chunks = [...chunksOf(grid, [...linkedRegionsAround(grid, seeds)])];
    const snapshot = {
      seq,
      attributes: grid.attributes,
      chunks,
      settings: liveSettings(thresholds),
    };
    const losses = await adviceThread().call('load', snapshot);
    const publish = async (task: Task, subject: Subject) => {
      const advice = await adviceThread().call('advise', subject);
      const addenda = [{ key: subject.key, fields: { advice } }];
      const source = studySource(task, partition);
      if (!this.closed)
        host.send({ type: 'bulletin', source, seq, timeMs: Date.now(), notices: [], addenda });
    };
    for (const subject of dark.length > 0 ? losses : []) await publish('flow', subject);
    for (const { task, subject, name, message } of due) {
      note(name, message);
      await publish(task, subject);
      // The rest waits for the newer state, in which the present alerts come first again.
      if (this.closed || (task === 'security' && this.switching !== switching)) break;
    }
  }
}
