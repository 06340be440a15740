import type { Condition, Finding } from '../../alerts/condition.js';
import { RESTORATION_SOURCE } from '../../alerts/advice.js';
import type { StudyResult } from '../../alerts/study-result.js';
import { SUBSCRIPTION_SOURCE, type Subscribed } from '../../alerts/subscription.js';
import { resolveThresholds, type Thresholds } from '../../alerts/thresholds.js';
import { addTotals, summarise, type Totals } from '../../topology/totals.js';
import type { FeedItem, SourceStatus, Instruction, Result, StepHeader } from '../messages.js';
import type { ChangedEntries, CheckpointEntries } from '../../log/ports.js';
import { readEntry, SavedMap } from '../saved-map.js';
import type { Outbox, Stage } from '../stage.js';
import { AlertStore } from './alert-store.js';
import { Merger, type Step } from './merger.js';
import { Reconciler } from './reconciler.js';
import { StepContext } from './step-context.js';
import { conditionFigures, gridFigures, repeatsGrid } from './rules.js';
import type { Ending, Subject } from './sentences.js';
import { noteStatus } from '../../alerts/incidents/notes.js';
import { LIST_SOURCE } from '../../studies/security/live/list.js';

/** A condition that stands, and its alert if it is past a threshold. */
interface Watch {
  condition: Condition;
  alert?: string;
}

interface State {
  tick: number;
  step: number;
  seq: number;
  thresholds: Thresholds;
  /** The newest totals, by partition. */
  totals: Record<number, Totals>;
  gridAlert?: string;
  /** The key of the one region that has no alert because the grid's says the same. */
  heldBack?: string;
}

const KIND_ORDER = ['islanding', 'supply-loss', 'connectivity-loss'];

const kindOf = (key: string) => KIND_ORDER.findIndex((kind) => key.startsWith(kind));
const busOf = (key: string) => Number(key.slice(key.indexOf(':') + 1));

/** By kind, then by first bus: an order that owes nothing to partitions. */
const compareKeys = (a: string, b: string) => kindOf(a) - kindOf(b) || busOf(a) - busOf(b);

/** Turns the shards' findings into alerts, and their totals into the grid's summary. */
export class Alerter implements Stage<Result> {
  readonly settled = true;
  private readonly state: State;
  private readonly merger: Merger;
  private readonly store: AlertStore;
  private readonly reconciler: Reconciler;
  private readonly watches: SavedMap<Watch>;
  private readonly subscriptions: SavedMap<Omit<Subscribed, 'subscription'>>;
  private grid: Totals;

  constructor(entries: CheckpointEntries = new Map()) {
    this.state = readEntry<State>(entries, 'state') ?? {
      tick: 0,
      step: 0,
      seq: 0,
      thresholds: resolveThresholds(),
      totals: {},
    };
    this.merger = new Merger(entries);
    this.store = new AlertStore(entries);
    this.reconciler = new Reconciler(this.store, entries);
    this.subscriptions = new SavedMap('subscription', entries);
    this.watches = new SavedMap('watch', entries);
    this.grid = addTotals(Object.values(this.state.totals));
  }

  get thresholds(): Thresholds {
    return this.state.thresholds;
  }

  apply(result: Result, out: Outbox): void {
    if (result.type === 'bulletin') return this.reconcile(result, out);
    this.merger.add(result);
    if (result.type === 'finding') return;
    for (let step; (step = this.merger.next());) this.conclude(step, out);
  }

  save(changed: ChangedEntries): void {
    changed.set('state', JSON.stringify(this.state));
    this.merger.save(changed);
    this.store.save(changed);
    this.reconciler.save(changed);
    this.subscriptions.save(changed);
    this.watches.save(changed);
  }

  private conclude({ header, totals, findings: delivered }: Step, out: Outbox): void {
    const findings = new Map<string, Finding>();
    for (const finding of delivered) findings.set(finding.key, finding);
    const { state } = this;
    const hadGenerators = this.grid.generators > 0;
    this.grid = addTotals(Object.values(Object.assign(state.totals, totals)));
    const context = new StepContext(header, this.grid.outages, out);

    const { instruction } = header;
    if (instruction?.type === 'configure') state.thresholds = instruction.thresholds;
    if (instruction?.type === 'acknowledge') {
      for (const id of instruction.alerts) this.store.acknowledge(id, instruction, context);
    }
    if (instruction?.type === 'shelve') this.store.shelve(instruction.alert, instruction, context);

    const rulesChanged =
      instruction?.type === 'configure' || hadGenerators !== this.grid.generators > 0;
    const keys = new Set(findings.keys());
    for (const { fate } of findings.values()) {
      if (typeof fate === 'object') keys.add(fate.successor);
    }
    if (rulesChanged) for (const key of this.watches.keys()) keys.add(key);
    if (state.heldBack !== undefined) keys.add(state.heldBack);
    this.store.withDoubts(context, () => {
      this.judgeConditions([...keys].sort(compareKeys), findings, context);
      this.judgeGrid(context);
    });

    state.step = header.step;
    state.seq = header.seq;
    const status = this.announce(header);
    const { event, arrivalMs, partitions } = header;
    this.close(out, event ? { eventMs: event.timeMs ?? arrivalMs, partitions } : { heard: status });
  }

  /** What the gateways must hear of an instruction. */
  private announce(header: StepHeader): SourceStatus | undefined {
    const { instruction, seq, arrivalMs } = header;
    if (instruction?.type === 'subscribe') return this.subscribe(instruction, header);
    if (instruction?.type === 'note') return noteStatus(instruction, header);
    if (instruction?.type !== 'list') return undefined;
    return { source: LIST_SOURCE, seq, timeMs: arrivalMs, status: instruction.list };
  }

  /** Announces a subscription to the gateways and the webhook senders. */
  private subscribe(
    { name, subscription }: Instruction & { type: 'subscribe' },
    header: StepHeader,
  ): SourceStatus {
    const origin = this.subscriptions.get(name) ?? { after: this.store.cursor, step: header.step };
    if (subscription) this.subscriptions.set(name, origin);
    else this.subscriptions.delete(name);
    const status: Subscribed = { ...origin, subscription };
    return {
      source: SUBSCRIPTION_SOURCE + name,
      seq: header.seq,
      timeMs: header.arrivalMs,
      status,
    };
  }

  private reconcile(studyResult: StudyResult, out: Outbox): void {
    const { source, seq = this.state.seq, timeMs, status } = studyResult;
    for (const { key, fields } of studyResult.addenda ?? []) {
      const id = this.watches.get(key)?.alert;
      if (id !== undefined)
        this.close(out, {
          heard: { source: RESTORATION_SOURCE + id, seq, timeMs, status: fields },
        });
    }
    if (!this.reconciler.apply({ ...studyResult, seq }, this.grid.outages, out)) return;
    const isAside = studyResult.ahead || studyResult.addenda;
    this.close(out, isAside ? {} : { heard: { source, seq, timeMs, status } });
  }

  private close(
    out: Outbox,
    news: Pick<FeedItem & { type: 'summary' }, 'eventMs' | 'partitions' | 'heard'>,
  ): void {
    const { state } = this;
    const summary = summarise(state.seq, this.grid);
    out.send('alerts', {
      type: 'summary',
      tick: ++state.tick,
      step: state.step,
      summary,
      ...news,
    });
  }

  private judgeConditions(
    keys: string[],
    findings: Map<string, Finding>,
    context: StepContext,
  ): void {
    const about = (key: string) => context.narrowedTo(findings.get(key)?.causes);
    const orphans = this.record(
      keys.map((key) => findings.get(key)).filter((finding) => finding !== undefined),
    );
    this.state.heldBack = undefined;
    for (const key of keys) this.judge(key, about(key));
    for (const { alert, finding } of orphans) {
      const { fate, key } = finding;
      let ending: Ending = typeof fate === 'string' ? fate : 'below';
      const mergedInto = typeof fate === 'object' && this.watches.get(fate.successor)?.alert;
      if (mergedInto) ending = { mergedInto };
      this.store.clear(alert, ending, about(key));
    }
  }

  /**
   * Brings the watches up to date. The alert of a condition that ended passes to its successor if
   * that has none; the rest are returned, to be cleared.
   */
  private record(findings: Finding[]): { alert: string; finding: Finding }[] {
    const { watches } = this;
    for (const { key, condition } of findings) {
      if (condition) watches.set(key, { condition, alert: watches.get(key)?.alert });
    }
    const orphans = [];
    for (const finding of findings) {
      const { key, fate } = finding;
      if (fate === undefined) continue;
      const alert = watches.get(key)?.alert;
      watches.delete(key);
      if (alert === undefined) continue;
      const successor = typeof fate === 'object' ? fate.successor : '';
      const heir = watches.get(successor);
      if (heir && heir.alert === undefined) watches.set(successor, { ...heir, alert });
      else orphans.push({ alert, finding });
    }
    return orphans;
  }

  private judge(key: string, context: StepContext): void {
    const watch = this.watches.get(key);
    if (watch === undefined) return;
    const { condition } = watch;
    const { thresholds } = this.state;
    let figures = conditionFigures(condition, this.grid, thresholds);
    // Only a raise is held back, so that no alert ever clears because things got worse.
    if (figures && watch.alert === undefined && repeatsGrid(condition, this.grid, thresholds)) {
      this.state.heldBack = key;
      figures = undefined;
    }
    const { labels, words } = condition;
    const infeed = condition.kind === 'islanding' ? condition.infeed : undefined;
    const alert = this.keep(watch.alert, figures && { figures, labels, words, infeed }, context);
    if (alert !== watch.alert) this.watches.set(key, { condition, alert });
  }

  private judgeGrid(context: StepContext): void {
    const { state } = this;
    const figures = gridFigures(this.grid, state.thresholds);
    state.gridAlert = this.keep(state.gridAlert, figures && { figures, labels: [] }, context);
  }

  /** Raises, updates or clears an alert to match its subject. Returns its id while it stands. */
  private keep(alert: string | undefined, subject: Subject | undefined, context: StepContext) {
    if (alert === undefined) return subject && this.store.raise(subject, context);
    if (subject) this.store.update(alert, subject, context);
    else this.store.clear(alert, 'below', context);
    return subject && alert;
  }
}
