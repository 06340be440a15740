import { checkAgainstGrid } from '../../events/admission.js';
import { isEmpty, type Difference } from '../../grid/difference.js';
import { InputError, quote } from '../../grid/errors.js';
import { parseEvent, type ParsedEvent } from '../../events/events.js';
import { RULES_VERSION } from '../../events/rules.js';
import type { DcLink, Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { planRevision } from '../../grid/revision.js';
import type { EventResult } from '../../alerts/schemas.js';
import { installChunk, chunksOf } from '../../grid/chunk.js';
import type { Submission } from '../codec.js';
import type { Control, Edition, Operation, Receipt } from '../messages.js';
import type { ChangedEntries, CheckpointEntries } from '../../log/ports.js';
import { SavedGrid } from '../saved-grid.js';
import { readEntry } from '../saved-map.js';
import type { Outbox, Stage } from '../stage.js';
import { PendingLoad } from './pending-load.js';
import { Dispatch } from './dispatch.js';
import { Placement, type Move } from './placement.js';
import { Intake, type Remainder } from './intake.js';
import { qualifiedId, RecentIds } from './recent-ids.js';
import { statusesIn } from './rejected-status.js';
import { iso } from './report-times.js';
import type { DoubtNews } from '../../events/telemetry/schemas.js';
import type { Telemetry } from './telemetry/telemetry.js';

const DEAD_LETTER_CHARS = 16 * 1024;
/** A fault that every scan repeats gets a dead letter this often. */
const REMAINDER_MS = 60_000;

export type OnJudged = (result: EventResult, offset: number, submission: Submission) => void;

/** With the unused values of a scan, if they are to be a dead letter. */
type Verdict = [result: EventResult, remainder?: Remainder];

interface State {
  step: number;
  seq: number;
  /** The order of the next element added, of whatever kind. */
  nextOrder: number;
  edition?: Edition;
  /** The version of the rules of admission; 1 if absent. */
  rules?: number;
  /** Until then, the bare ids of version 1 count. */
  formerIdsUntilMs?: number;
  /** The last dead letter about a scan. */
  remainder?: { reason: string; arrivalMs: number };
}

/** Judges each event, numbers it, and sends it to the partition that owns its region. */
export class Router implements Stage<Submission> {
  private readonly state: State;
  private readonly recentIds: RecentIds;
  private saved!: SavedGrid;
  private placement!: Placement;
  private intake!: Intake;
  /** The load whose chunks are arriving. */
  private loading: string | undefined;
  private pendingLoad: PendingLoad | undefined;

  constructor(
    private readonly partitions: number,
    entries: CheckpointEntries = new Map(),
    private readonly onJudged?: OnJudged,
    /** Takes secrets out of the words of an alert. */
    private readonly hide = (text: string) => text,
  ) {
    this.state = readEntry<State>(entries, 'state') ?? { step: 0, seq: 0, nextOrder: 0 };
    this.recentIds = new RecentIds(entries);
    this.restoreGrid(entries);
  }

  get settled(): boolean {
    return this.loading === undefined && this.pendingLoad === undefined;
  }

  /** All that a router for part of the grid needs in order to go on from here. */
  get position(): Readonly<State> {
    return this.state;
  }

  get grid(): Grid {
    return this.saved.grid;
  }

  get rules(): number {
    return this.state.rules ?? 1;
  }

  get telemetry(): Telemetry {
    return this.intake.telemetry;
  }

  /** Whether a `tick` at this time would change anything. */
  isDue(nowMs: number): boolean {
    return this.intake.isDue(nowMs);
  }

  /** Those whose two regions must share a partition. */
  private get dcLinks(): DcLink[] {
    return (this.rules >= 2 && this.grid.attributes.dcLinks) || [];
  }

  /** For the replay of a stretch of a log, so that its events keep their numbers. */
  startAt(seq: number): void {
    this.state.seq = seq;
  }

  apply(submission: Submission, out: Outbox, offset: number): void {
    const { ticket, arrivalMs } = submission;
    let news: Partial<Receipt> | undefined;
    if (this.pendingLoad?.hasLapsed(arrivalMs)) this.pendingLoad = undefined;
    if (submission.control) {
      const answer = this.obey(submission.control, out, arrivalMs);
      this.tellDoubts(this.intake.takeDoubts(arrivalMs), out, arrivalMs);
      const [loading, points] = [this.loading !== undefined, this.telemetry.fingerprint];
      news = { edition: this.state.edition, loading, points, ...answer };
    } else {
      const { text, unreadable } = submission;
      const [result, remainder]: Verdict = unreadable
        ? [{ status: 'rejected', reason: unreadable.reason }]
        : this.judge(text, out, arrivalMs);
      this.onJudged?.(result, offset, submission);
      const letter =
        result.status === 'rejected'
          ? { reason: result.reason!, text: unreadable?.shown ?? text }
          : remainder;
      if (letter) {
        const [time, shown] = [iso(arrivalMs), letter.text.slice(0, DEAD_LETTER_CHARS)];
        out.send('dead-letters', { offset, time, reason: letter.reason, text: shown });
      }
      news = { result };
    }
    const { step, seq } = this.state;
    this.intake.alerts.publish(out, seq, arrivalMs, this.hide);
    if (ticket !== undefined) out.send('receipts', { ticket, step, seq, ...news });
  }

  save(changed: ChangedEntries): void {
    changed.set('state', JSON.stringify(this.state));
    this.saved.save(changed);
    this.placement.save(changed);
    this.recentIds.save(changed);
    this.intake.save(changed);
  }

  private judge(text: string, out: Outbox, arrivalMs: number): Verdict {
    const { rules, intake, state } = this;
    let event: ParsedEvent;
    let id: string | undefined;
    intake.telemetry.noteEvent(arrivalMs);
    try {
      event = parseEvent(text, rules);
      id = event.id !== undefined && rules >= 2 ? qualifiedId(event) : event.id;
      const seq = this.originalOf(id, event, arrivalMs);
      if (seq !== undefined)
        return [{ status: 'duplicate', seq, reason: `id ${quote(event.id)} was accepted before` }];
      if (this.loading !== undefined) throw new InputError('the grid is still being loaded');
      if (event.readings || event.order) intake.telemetry.check(event);
      else checkAgainstGrid(this.grid, event, arrivalMs, rules);
      if (rules >= 2 && !event.unordered) intake.times.check(event);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const status of rules >= 2 ? statusesIn(this.grid, text, error.message) : [])
        intake.alerts.reject(status, arrivalMs);
      return [{ status: 'rejected', reason: error.message }];
    }
    const result: EventResult = { status: 'accepted', seq: ++state.seq };
    if (event.remark) result.reason = event.remark;
    if (id !== undefined) this.recentIds.add(id, state.seq);
    const dispatch = this.beginStep(out, arrivalMs);
    if (!event.readings && !event.order) {
      this.route(event, dispatch, arrivalMs);
      return [result];
    }
    const { remainder, doubts } = intake.takeValues(event, dispatch, arrivalMs);
    this.tellDoubts(doubts, out, arrivalMs);
    if (remainder === undefined) return [result];
    const reason = (result.reason = remainder.reason);
    const last = state.remainder;
    if (last?.reason === reason && Math.abs(arrivalMs - last.arrivalMs) < REMAINDER_MS)
      return [result];
    state.remainder = { reason, arrivalMs };
    return [result, remainder];
  }

  /** The `seq` of the event that this one repeats. */
  private originalOf(id: string | undefined, event: ParsedEvent, arrivalMs: number) {
    if (id === undefined) return undefined;
    const mayBeFormer = arrivalMs < (this.state.formerIdsUntilMs ?? 0) && !event.readings;
    return this.recentIds.seqOf(id) ?? (mayBeFormer ? this.recentIds.seqOf(event.id!) : undefined);
  }

  private route(
    event: ParsedEvent,
    dispatch: Dispatch,
    arrivalMs: number,
    newDcLinks = false,
  ): void {
    const { changes } = event;
    const adds = newDcLinks || changes.some(({ action }) => action === 'add');
    this.move(this.placement.gather(changes, adds ? this.dcLinks : []), dispatch);
    for (const change of changes)
      if (change.action === 'add') change.order = this.state.nextOrder++;
    const isOrdered = this.rules >= 2 && !event.unordered;
    this.intake.takeChanges(event, dispatch, isOrdered ? arrivalMs : undefined);
  }

  private tellDoubts(parts: DoubtNews[][], out: Outbox, arrivalMs: number): void {
    for (const doubts of parts) this.beginStep(out, arrivalMs).finish({ doubts });
  }

  private move(moves: Move[], dispatch: Dispatch): void {
    for (const { from, to, buses } of moves) {
      dispatch.send(from, { type: 'drop', bus: this.grid.buses.id(buses[0]) });
      this.hand(buses, to, dispatch);
    }
  }

  private hand(buses: number[], partition: number, dispatch: Dispatch): void {
    for (const chunk of chunksOf(this.grid, buses)) {
      dispatch.send(partition, { type: 'install', section: chunk });
    }
  }

  /** Returns what its receipt has to say besides. */
  private obey(control: Control, out: Outbox, arrivalMs: number): Partial<Receipt> | undefined {
    switch (control.type) {
      case 'load-begin':
        this.beginLoad(control, arrivalMs);
        break;
      case 'load-section':
        if (control.load === this.loading) installChunk(this.grid, control.section);
        if (control.load === this.pendingLoad?.load)
          installChunk(this.pendingLoad.grid, control.section);
        break;
      case 'load-end':
        if (control.load === this.pendingLoad?.load)
          return {
            difference: this.revise(this.pendingLoad.grid, control.edition, out, arrivalMs),
          };
        if (control.load === this.loading) this.finishLoad(control.edition, out, arrivalMs);
        break;
      case 'report':
        // The shards answer the gateway, so the alerter has nobody to wait for.
        this.broadcast(control, out, arrivalMs).finish({ partitions: [] });
        break;
      case 'rules':
        this.adopt(control.version, out, arrivalMs);
        break;
      case 'points':
        return { pointMap: this.telemetry.takePart(control, arrivalMs) };
      case 'feed':
        this.telemetry.watch(control.silenceSeconds, arrivalMs);
        break;
      case 'tick':
        this.intake.tick(arrivalMs);
        break;
      case 'sync':
        this.beginStep(out, arrivalMs).finish();
        break;
      case 'list':
        this.broadcast(control, out, arrivalMs).finish({ instruction: control });
        break;
      case 'configure': {
        const operation: Operation = { type: 'thresholds', thresholds: control.thresholds };
        this.broadcast(operation, out, arrivalMs).finish({ instruction: control });
        break;
      }
      default:
        this.beginStep(out, arrivalMs).finish({ instruction: control });
    }
    return undefined;
  }

  private adopt(version: number, out: Outbox, arrivalMs: number): void {
    if (version > RULES_VERSION) {
      throw new InputError(
        `the log asks for version ${version} of the rules of admission, and this release knows ${RULES_VERSION}; upgrade gridwarden`,
      );
    }
    if (version <= this.rules) return;
    this.state.rules = version;
    if (this.state.seq > 0) this.state.formerIdsUntilMs = arrivalMs + limits.formerIdsMs;
    const dispatch = this.beginStep(out, arrivalMs);
    if (this.loading === undefined) this.move(this.placement.gather([], this.dcLinks), dispatch);
    dispatch.finish();
  }

  private beginLoad(control: Control & { type: 'load-begin' }, arrivalMs: number): void {
    const { load, attributes, revision } = control;
    if (revision) {
      if (this.loading === undefined)
        this.pendingLoad = new PendingLoad(load, attributes, arrivalMs);
    } else if (!this.state.edition && this.state.seq === 0) {
      // Starting afresh discards what an interrupted load left.
      if (this.loading !== undefined) this.restoreGrid(new Map());
      this.grid.attributes = attributes;
      this.loading = load;
    }
  }

  private finishLoad(edition: Edition, out: Outbox, arrivalMs: number): void {
    const { buses, equipment, attributes } = this.grid;
    this.loading = undefined;
    this.state.edition = edition;
    this.state.nextOrder = Math.max(...[buses, ...equipment].map((table) => table.nextOrder));
    const dispatch = this.beginStep(out, arrivalMs);
    this.placement.distribute(this.dcLinks).forEach((share, partition) => {
      dispatch.send(partition, { type: 'attributes', attributes });
      this.hand(share, partition, dispatch);
    });
    dispatch.finish();
  }

  /** Turns the grid into a new edition, as one event. */
  private revise(grid: Grid, edition: Edition, out: Outbox, arrivalMs: number): Difference {
    const { state } = this;
    const { changes, difference } = planRevision(this.grid, grid);
    this.pendingLoad = undefined;
    const former = state.edition
      ? [...(state.edition.former ?? []), state.edition.fingerprint]
      : [];
    state.edition = { ...edition, former: [...new Set(former)] };
    if (isEmpty(difference)) return difference;

    state.seq++;
    const { attributes } = grid;
    this.grid.attributes = attributes;
    const dispatch = this.broadcast({ type: 'attributes', attributes }, out, arrivalMs);
    this.route(
      { cause: `edition ${edition.name}`, batch: false, changes },
      dispatch,
      arrivalMs,
      true,
    );
    return difference;
  }

  private beginStep(out: Outbox, arrivalMs: number): Dispatch {
    return new Dispatch(out, { step: ++this.state.step, seq: this.state.seq, arrivalMs });
  }

  /** Begins a step in which every partition gets the operation. */
  private broadcast(operation: Operation, out: Outbox, arrivalMs: number): Dispatch {
    const dispatch = this.beginStep(out, arrivalMs);
    for (let to = 0; to < this.partitions; to++) dispatch.send(to, operation);
    return dispatch;
  }

  private restoreGrid(entries: CheckpointEntries): void {
    this.saved = new SavedGrid(entries);
    this.placement = new Placement(this.grid, this.partitions, entries);
    this.intake = new Intake(this.grid, this.placement, entries);
  }
}
