import { checkAgainstGrid } from '../../events/admission.js';
import { causeOf } from '../../alerts/cause.js';
import { isEmpty, type Difference } from '../../grid/difference.js';
import { InputError, quote } from '../../grid/errors.js';
import { parseEvent, type ParsedEvent } from '../../events/events.js';
import { RULES_VERSION } from '../../events/rules.js';
import type { DcLink, Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { planRevision } from '../../grid/revision.js';
import type { Cause, EventResult } from '../../alerts/schemas.js';
import { installChunk, chunksOf } from '../../grid/chunk.js';
import type { Submission } from '../codec.js';
import type { Control, Edition, Operation } from '../messages.js';
import type { ChangedEntries, CheckpointEntries } from '../../log/ports.js';
import { SavedGrid } from '../saved-grid.js';
import { readEntry } from '../saved-map.js';
import type { Outbox, Stage } from '../stage.js';
import { PendingLoad } from './pending-load.js';
import { Dispatch } from './dispatch.js';
import { Placement, type Move } from './placement.js';
import { RecentIds } from './recent-ids.js';

const DEAD_LETTER_CHARS = 16 * 1024;

export type OnJudged = (result: EventResult, offset: number, submission: Submission) => void;

interface State {
  step: number;
  seq: number;
  /** The order of the next element added, of whatever kind. */
  nextOrder: number;
  edition?: Edition;
  /** The version of the rules of admission; 1 if absent. */
  rules?: number;
}

/** Judges each event, numbers it, and sends it to the partition that owns its region. */
export class Router implements Stage<Submission> {
  private readonly state: State;
  private readonly recentIds: RecentIds;
  private saved!: SavedGrid;
  private placement!: Placement;
  /** The load whose chunks are arriving. */
  private loading: string | undefined;
  private pendingLoad: PendingLoad | undefined;

  constructor(
    private readonly partitions: number,
    entries: CheckpointEntries = new Map(),
    private readonly onJudged?: OnJudged,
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
    let result: EventResult | undefined;
    let difference: Difference | undefined;
    if (this.pendingLoad?.hasLapsed(arrivalMs)) this.pendingLoad = undefined;
    if (submission.control) {
      difference = this.obey(submission.control, out, arrivalMs);
    } else {
      const { text, unreadable } = submission;
      result = unreadable
        ? { status: 'rejected', reason: unreadable.reason }
        : this.judge(text, out, arrivalMs);
      this.onJudged?.(result, offset, submission);
      if (result.status === 'rejected') {
        const shown = (unreadable?.shown ?? text).slice(0, DEAD_LETTER_CHARS);
        const time = new Date(arrivalMs).toISOString();
        out.send('dead-letters', { offset, time, reason: result.reason!, text: shown });
      }
    }
    if (ticket === undefined) return;
    const { step, seq, edition } = this.state;
    const news = result ? { result } : { edition, loading: this.loading !== undefined, difference };
    out.send('receipts', { ticket, step, seq, ...news });
  }

  save(changed: ChangedEntries): void {
    changed.set('state', JSON.stringify(this.state));
    this.saved.save(changed);
    this.placement.save(changed);
    this.recentIds.save(changed);
  }

  private judge(text: string, out: Outbox, arrivalMs: number): EventResult {
    let event: ParsedEvent;
    try {
      event = parseEvent(text, this.rules);
      const seq = event.id === undefined ? undefined : this.recentIds.seqOf(event.id);
      if (seq !== undefined) {
        return { status: 'duplicate', seq, reason: `id ${quote(event.id)} was accepted before` };
      }
      if (this.loading !== undefined) throw new InputError('the grid is still being loaded');
      checkAgainstGrid(this.grid, event, arrivalMs, this.rules);
    } catch (error) {
      if (error instanceof InputError) return { status: 'rejected', reason: error.message };
      throw error;
    }
    const seq = ++this.state.seq;
    if (event.id !== undefined) this.recentIds.add(event.id, seq);
    this.route(event, this.beginStep(out, arrivalMs));
    return { status: 'accepted', seq };
  }

  private route(
    { id, timeMs, cause, batch, changes }: ParsedEvent,
    dispatch: Dispatch,
    newDcLinks = false,
  ): void {
    const adds = newDcLinks || changes.some(({ action }) => action === 'add');
    this.move(this.placement.gather(changes, adds ? this.dcLinks : []), dispatch);
    const causes: Cause[] = [];
    for (const change of changes) {
      if (change.action === 'add') change.order = this.state.nextOrder++;
      if (causes.length < limits.alertListedCauses) causes.push(causeOf(this.grid, change));
      dispatch.send(this.placement.apply(change), { type: 'change', change });
    }
    if (batch) {
      const brief = changes.map(({ kind, action, id, cause }) => ({ kind, action, id, cause }));
      for (const to of dispatch.partitions) dispatch.send(to, { type: 'batch', changes: brief });
    }
    dispatch.finish({ event: { id, timeMs, cause, changes: causes, changeCount: changes.length } });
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

  /** Returns what changed, if the message ends a revision. */
  private obey(control: Control, out: Outbox, arrivalMs: number): Difference | undefined {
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
          return this.revise(this.pendingLoad.grid, control.edition, out, arrivalMs);
        if (control.load === this.loading) this.finishLoad(control.edition, out, arrivalMs);
        break;
      case 'report':
        // The shards answer the gateway, so the alerter has nobody to wait for.
        this.broadcast(control, out, arrivalMs).finish({ partitions: [] });
        break;
      case 'rules':
        this.adopt(control.version, out, arrivalMs);
        break;
      case 'sync':
        this.beginStep(out, arrivalMs).finish();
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
      this.restoreGrid(new Map());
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
    this.route({ cause: `edition ${edition.name}`, batch: false, changes }, dispatch, true);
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
  }
}
