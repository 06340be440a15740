import { NONE } from '../../libs/graph/lists.js';
import { checkAgainstGrid } from '../../libs/model/admission.js';
import type { Change } from '../../libs/model/change.js';
import { toCause } from '../../libs/model/condition.js';
import { isEmpty, type Difference } from '../../libs/model/difference.js';
import { InputError, quote } from '../../libs/model/errors.js';
import { parseEvent, type ParsedEvent } from '../../libs/model/events.js';
import type { Grid } from '../../libs/model/grid.js';
import { limits } from '../../libs/model/limits.js';
import { planRevision } from '../../libs/model/revision.js';
import type { Cause, EventResult } from '../../libs/model/schemas.js';
import { installSection, sectionsOf } from '../../libs/model/section.js';
import type { Submission } from '../../libs/stream/codec.js';
import type { Control, Edition } from '../../libs/stream/messages.js';
import type { ChangedParts, Parts } from '../../libs/stream/ports.js';
import { SavedGrid } from '../../libs/stream/saved-grid.js';
import { readPart } from '../../libs/stream/saved-map.js';
import type { Outbox, Stage } from '../../libs/stream/stage.js';
import { Arrival } from './arrival.js';
import { Dispatch } from './dispatch.js';
import { Placement } from './placement.js';
import { RecentIds } from './recent-ids.js';

const DEAD_LETTER_CHARS = 16 * 1024;

interface State {
  step: number;
  seq: number;
  /** The order of the next element added, of whatever kind. */
  nextOrder: number;
  edition?: Edition;
}

/** Judges each event, numbers it, and sends it to the partition that owns its region. */
export class Router implements Stage<Submission> {
  private readonly state: State;
  private readonly recentIds: RecentIds;
  private saved!: SavedGrid;
  private placement!: Placement;
  /** The load whose sections are arriving. */
  private loading: string | undefined;
  private arrival: Arrival | undefined;

  constructor(
    private readonly partitions: number,
    parts: Parts = new Map(),
    private readonly onJudged?: (result: EventResult, offset: number) => void,
  ) {
    this.state = readPart<State>(parts, 'state') ?? { step: 0, seq: 0, nextOrder: 0 };
    this.recentIds = new RecentIds(parts);
    this.restoreGrid(parts);
  }

  get settled(): boolean {
    return this.loading === undefined && this.arrival === undefined;
  }

  /** All that a router for part of the grid needs in order to go on from here. */
  get position(): Readonly<State> {
    return this.state;
  }

  get grid(): Grid {
    return this.saved.grid;
  }

  /** For the replay of a stretch of a log, so that its events keep their numbers. */
  startAt(seq: number): void {
    this.state.seq = seq;
  }

  apply(submission: Submission, out: Outbox, offset: number): void {
    const { ticket, arrivalMs } = submission;
    let result: EventResult | undefined;
    let difference: Difference | undefined;
    if (this.arrival?.hasLapsed(arrivalMs)) this.arrival = undefined;
    if (submission.control?.type === 'load-end' && submission.control.load === this.arrival?.load) {
      difference = this.revise(this.arrival.grid, submission.control.edition, out, arrivalMs);
    } else if (submission.control) {
      this.obey(submission.control, out, arrivalMs);
    } else {
      result = this.judge(submission.text, out, arrivalMs);
      this.onJudged?.(result, offset);
      if (result.status === 'rejected') {
        const text = submission.text.slice(0, DEAD_LETTER_CHARS);
        const time = new Date(arrivalMs).toISOString();
        out.send('dead-letters', { offset, time, reason: result.reason!, text });
      }
    }
    if (ticket === undefined) return;
    const { step, seq, edition } = this.state;
    const news = result ? { result } : { edition, loading: this.loading !== undefined, difference };
    out.send('receipts', { ticket, step, seq, ...news });
  }

  save(changed: ChangedParts): void {
    changed.set('state', JSON.stringify(this.state));
    this.saved.save(changed);
    this.placement.save(changed);
    this.recentIds.save(changed);
  }

  private judge(text: string, out: Outbox, arrivalMs: number): EventResult {
    let event: ParsedEvent;
    try {
      event = parseEvent(text);
      const seq = event.id === undefined ? undefined : this.recentIds.seqOf(event.id);
      if (seq !== undefined) {
        return { status: 'duplicate', seq, reason: `id ${quote(event.id)} was accepted before` };
      }
      if (this.loading !== undefined) throw new InputError('the grid is still being loaded');
      checkAgainstGrid(this.grid, event, arrivalMs);
    } catch (error) {
      if (error instanceof InputError) return { status: 'rejected', reason: error.message };
      throw error;
    }
    const seq = ++this.state.seq;
    if (event.id !== undefined) this.recentIds.add(event.id, seq);
    this.route(event, this.beginStep(out, arrivalMs));
    return { status: 'accepted', seq };
  }

  private route({ id, timeMs, cause, batch, changes }: ParsedEvent, dispatch: Dispatch): void {
    for (const { from, to, buses } of this.placement.gather(changes)) {
      dispatch.send(from, { type: 'drop', bus: this.grid.buses.id(buses[0]) });
      this.hand(buses, to, dispatch);
    }
    const causes: Cause[] = [];
    for (const change of changes) {
      if (change.action === 'add') change.order = this.state.nextOrder++;
      if (causes.length < limits.alertListedCauses) causes.push(this.describe(change));
      dispatch.send(this.placement.apply(change), { type: 'change', change });
    }
    if (batch) {
      const brief = changes.map(({ kind, action, id, cause }) => ({ kind, action, id, cause }));
      for (const to of dispatch.partitions) dispatch.send(to, { type: 'batch', changes: brief });
    }
    dispatch.finish({ event: { id, timeMs, cause, changes: causes, changeCount: changes.length } });
  }

  private describe(change: Change): Cause {
    const table = this.grid.table(change.kind);
    const slot = table.find(change.id);
    return toCause(change, slot === NONE ? change.buses! : this.grid.busIds(table, slot));
  }

  private hand(buses: number[], partition: number, dispatch: Dispatch): void {
    for (const section of sectionsOf(this.grid, buses)) {
      dispatch.send(partition, { type: 'install', section });
    }
  }

  private obey(control: Control, out: Outbox, arrivalMs: number): void {
    switch (control.type) {
      case 'load-begin':
        if (control.revision) {
          if (this.loading === undefined)
            this.arrival = new Arrival(control.load, control.attributes, arrivalMs);
          return;
        }
        if (this.state.edition || this.state.seq > 0) return;
        // Starting afresh discards what an interrupted load left.
        this.restoreGrid(new Map());
        this.grid.attributes = control.attributes;
        this.loading = control.load;
        return;
      case 'load-section':
        if (control.load === this.loading) installSection(this.grid, control.section);
        if (control.load === this.arrival?.load) installSection(this.arrival.grid, control.section);
        return;
      case 'load-end':
        if (control.load === this.loading) this.finishLoad(control.edition, out, arrivalMs);
        return;
      case 'report': {
        const dispatch = this.beginStep(out, arrivalMs);
        for (let to = 0; to < this.partitions; to++) dispatch.send(to, control);
        // The shards answer the gateway, so the alerter has nobody to wait for.
        return dispatch.finish({ partitions: [] });
      }
      case 'sync':
        return this.beginStep(out, arrivalMs).finish();
      case 'configure': {
        const dispatch = this.beginStep(out, arrivalMs);
        for (let to = 0; to < this.partitions; to++) {
          dispatch.send(to, { type: 'thresholds', thresholds: control.thresholds });
        }
        return dispatch.finish({ instruction: control });
      }
      default:
        return this.beginStep(out, arrivalMs).finish({ instruction: control });
    }
  }

  private finishLoad(edition: Edition, out: Outbox, arrivalMs: number): void {
    const { buses, lines, generators, attributes } = this.grid;
    this.loading = undefined;
    this.state.edition = edition;
    this.state.nextOrder = Math.max(buses.nextOrder, lines.nextOrder, generators.nextOrder);
    const dispatch = this.beginStep(out, arrivalMs);
    this.placement.distribute().forEach((share, partition) => {
      dispatch.send(partition, { type: 'attributes', attributes });
      this.hand(share, partition, dispatch);
    });
    dispatch.finish();
  }

  /** Turns the grid into a new edition, as one event. */
  private revise(grid: Grid, edition: Edition, out: Outbox, arrivalMs: number): Difference {
    const { state } = this;
    const { changes, difference } = planRevision(this.grid, grid);
    this.arrival = undefined;
    const former = state.edition
      ? [...(state.edition.former ?? []), state.edition.fingerprint]
      : [];
    state.edition = { ...edition, former: [...new Set(former)] };
    if (isEmpty(difference)) return difference;

    state.seq++;
    const dispatch = this.beginStep(out, arrivalMs);
    const { attributes } = grid;
    this.grid.attributes = attributes;
    for (let to = 0; to < this.partitions; to++)
      dispatch.send(to, { type: 'attributes', attributes });
    this.route({ cause: `edition ${edition.name}`, batch: false, changes }, dispatch);
    return difference;
  }

  private beginStep(out: Outbox, arrivalMs: number): Dispatch {
    return new Dispatch(out, { step: ++this.state.step, seq: this.state.seq, arrivalMs });
  }

  private restoreGrid(parts: Parts): void {
    this.saved = new SavedGrid(parts);
    this.placement = new Placement(this.grid, this.partitions, parts);
  }
}
