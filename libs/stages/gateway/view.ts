import { RESTORATION_SOURCE } from '../../alerts/advice.js';
import { ClearedList } from '../../alerts/incidents/cleared-list.js';
import { NOTE_SOURCE } from '../../alerts/incidents/notes.js';
import type { Note } from '../../alerts/incidents/schemas.js';
import type { Alert, Summary } from '../../alerts/schemas.js';
import { addTotals, summarise } from '../../topology/totals.js';
import { GapError } from '../../log/gap.js';
import type { FeedItem, SourceStatus } from '../messages.js';
import type { ChangedEntries, CheckpointEntries } from '../../log/ports.js';
import { readEntry, SavedMap } from '../saved-map.js';
import type { Outbox, Stage } from '../stage.js';

export interface Published {
  cursor: number;
  alert: Alert;
}

/** One cursor in this many is noted with its offset, which is how an old one is found in the log. */
const MARK_EVERY = 1000;

interface State {
  tick: number;
  step: number;
  cursor: number;
  summary: Summary;
}

const byCursor = (published: Published) => published.cursor;

/** What the `alerts` topic says is true now. It moves a whole step at a time. */
export class View implements Stage<FeedItem> {
  /** The last status of each source of study results. Stored as `heard`. */
  readonly sources: SavedMap<SourceStatus>;
  /** Why newer events may be missing, if they may. The feed sets it. */
  stale: string | undefined;
  private state: State;
  private readonly standing: SavedMap<Published>;
  private readonly unacknowledged: SavedMap<Published>;
  private readonly cleared = new ClearedList();
  private readonly partitionSeqs: SavedMap<number>;
  private readonly marks: SavedMap<number>;
  /** The alerts of a step whose summary has not come yet. */
  private incoming: Published[] = [];

  constructor(
    entries: CheckpointEntries = new Map(),
    private readonly onAlert?: (published: Published) => void,
  ) {
    const empty = { tick: 0, step: 0, cursor: 0, summary: summarise(0, addTotals([])) };
    this.state = readEntry<State>(entries, 'state') ?? empty;
    this.standing = new SavedMap('standing', entries);
    this.unacknowledged = new SavedMap('cleared', entries, byCursor);
    for (const { alert } of this.unacknowledged.values()) this.cleared.add(alert);
    this.sources = new SavedMap('heard', entries);
    this.partitionSeqs = new SavedMap('partition', entries);
    this.marks = new SavedMap('mark', entries);
  }

  get settled(): boolean {
    return this.incoming.length === 0;
  }

  get step(): number {
    return this.state.step;
  }

  get cursor(): number {
    return this.state.cursor;
  }

  get summary(): Summary {
    const { stale, state } = this;
    return stale === undefined ? state.summary : { ...state.summary, stale };
  }

  /** Alerts that stand, oldest cursor first. */
  standingAlerts(): Published[] {
    return [...this.standing.values()].sort((a, b) => a.cursor - b.cursor);
  }

  /** Alerts that stand or await acknowledgement, newest first. */
  listedAlerts(): Alert[] {
    const listed = [...this.standing.values(), ...this.unacknowledged.values()];
    return listed.sort((a, b) => b.cursor - a.cursor).map(({ alert }) => alert);
  }

  /** Notes on equipment, newest first. */
  notes(): Note[] {
    return [...this.sources.values()]
      .filter(({ source }) => source.startsWith(NOTE_SOURCE))
      .sort((a, b) => b.timeMs - a.timeMs)
      .map(({ status }) => status as Note);
  }

  /** The last event that concerned a partition. */
  lastSeqOf(partition: number): number {
    return this.partitionSeqs.get(String(partition)) ?? 0;
  }

  find(id: string): Alert | undefined {
    return (this.standing.get(id) ?? this.unacknowledged.get(id))?.alert;
  }

  /** An offset at or before that of the alert which follows `cursor`. */
  offsetAfter(cursor: number): number {
    return this.marks.get(String(Math.floor(cursor / MARK_EVERY)))!;
  }

  apply(item: FeedItem, _out: Outbox, offset: number): void {
    const seen = this.state.cursor + this.incoming.length;
    if (item.type === 'alert') {
      if (item.cursor <= seen) return;
      if (item.cursor > seen + 1) throw new GapError(`alert ${item.cursor} follows alert ${seen}`);
      if (seen % MARK_EVERY === 0) this.marks.set(String(seen / MARK_EVERY), offset);
      this.incoming.push({ cursor: item.cursor, alert: item.alert });
    } else if (item.tick > this.state.tick) {
      const { tick } = this.state;
      if (item.tick > tick + 1) throw new GapError(`summary ${item.tick} follows summary ${tick}`);
      this.state = { tick: item.tick, step: item.step, cursor: seen, summary: item.summary };
      for (const partition of item.partitions ?? [])
        this.partitionSeqs.set(String(partition), item.summary.seq);
      if (item.heard) this.hear(item.heard);
      for (const published of this.incoming.splice(0)) this.file(published);
    }
  }

  save(changed: ChangedEntries): void {
    changed.set('state', JSON.stringify(this.state));
    for (const map of [
      this.standing,
      this.unacknowledged,
      this.marks,
      this.sources,
      this.partitionSeqs,
    ])
      map.save(changed);
  }

  private hear(heard: SourceStatus): void {
    if (heard.source.startsWith(NOTE_SOURCE) && !heard.status) this.sources.delete(heard.source);
    else this.sources.set(heard.source, heard);
  }

  private file(published: Published): void {
    const { id, state, acknowledged } = published.alert;
    if (state === 'cleared') {
      this.standing.delete(id);
      if (published.alert.kind === 'supply-loss') this.sources.delete(RESTORATION_SOURCE + id);
      this.unacknowledged.set(id, published);
      if (acknowledged) this.cleared.remove(id);
      const dropped = acknowledged ? id : this.cleared.add(published.alert);
      if (dropped !== undefined) this.unacknowledged.delete(dropped);
    } else {
      this.standing.set(id, published);
    }
    this.onAlert?.(published);
  }
}
