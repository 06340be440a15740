import { ClearedList } from '../../alerts/incidents/cleared-list.js';
import { subjectOf } from '../../alerts/incidents/subject.js';
import { isMuchWorse, seenOf, type Seen } from '../../alerts/incidents/worsening.js';
import type { AlertCandidate } from '../../alerts/study-result.js';
import type { Alert } from '../../alerts/schemas.js';
import type { FeedItem } from '../messages.js';
import type { ChangedEntries, CheckpointEntries } from '../../log/ports.js';
import { readEntry, SavedMap } from '../saved-map.js';
import { Doubts } from '../doubts/doubts.js';
import { withoutDrift } from '../doubts/drift.js';
import type { Outbox } from '../stage.js';
import { iso, type StepContext } from './step-context.js';
import { differ } from './rules.js';
import {
  clearedSentence,
  message,
  raisedSentence,
  updatedSentence,
  type Ending,
  type Subject,
} from './sentences.js';

type Stamp = Pick<Alert, 'seq' | 'time' | 'outages'>;

/** What the sentence of a clear needs besides the alert. */
type Naming = Pick<Subject, 'labels' | 'words'>;

const UNNAMED: Naming = { labels: [] };

interface Entry extends Naming {
  cursor: number;
  alert: Alert;
  /** Noted at the first change after it was acknowledged or shelved. */
  seen?: Seen;
}

/** The shelf of a subject, which takes in its recurrences unless they are much worse. */
interface Shelf {
  shelved: NonNullable<Alert['shelved']>;
  seen: Seen;
}

interface Counters {
  cursor: number;
  /** How many alerts have been raised at `seq`. */
  seq: number;
  raised: number;
}

/** The life of each alert: raised, updated, cleared, acknowledged. Every change is published. */
export class AlertStore {
  private readonly counters: Counters;
  private readonly standing: SavedMap<Entry>;
  private readonly unacknowledged: SavedMap<Entry>;
  private readonly cleared = new ClearedList();
  private readonly shelves: SavedMap<Shelf>;
  private readonly doubts: Doubts;

  constructor(entries: CheckpointEntries) {
    this.doubts = new Doubts(entries);
    this.counters = readEntry<Counters>(entries, 'counters') ?? { cursor: 0, seq: 0, raised: 0 };
    this.standing = new SavedMap('standing', entries);
    this.unacknowledged = new SavedMap('cleared', entries, (entry) => entry.cursor);
    for (const { alert } of this.unacknowledged.values()) this.cleared.add(alert);
    this.shelves = new SavedMap('shelf', entries);
  }

  get cursor(): number {
    return this.counters.cursor;
  }

  /** Returns the new alert's id. */
  raise(subject: Subject, context: StepContext): string {
    const { counters } = this;
    const { phrase, stamp } = context.account;
    counters.raised = counters.seq === stamp.seq ? counters.raised + 1 : 1;
    counters.seq = stamp.seq;
    const id = `${subject.figures.kind}-${stamp.seq}-${counters.raised}`;
    const text = message(context.outages, raisedSentence(subject, phrase));
    const { seq, time, eventId, outages, changes } = stamp;
    // One literal: V8 turns an object that gains many keys into a hash table, slow to copy and to encode.
    const alert: Alert = {
      id,
      state: 'raised',
      message: text,
      acknowledged: false,
      raisedSeq: seq,
      raisedTime: time,
      seq,
      time,
      eventId,
      outages,
      changes,
      causes: changes,
      ...subject.figures,
    };
    this.admit(alert, subject, iso(context.header.arrivalMs), context.out);
    return alert.id;
  }

  /** Does nothing unless the figures have moved. */
  update(id: string, subject: Subject, context: StepContext): void {
    const before = this.standing.get(id)!.alert;
    const { figures } = subject;
    if (!differ(before, context.header.event?.scan ? withoutDrift(before, figures) : figures))
      return;
    const { phrase, stamp } = context.account;
    const text = message(context.outages, updatedSentence(subject, phrase, before.causes));
    this.revise(before, { message: text, ...stamp, ...figures }, subject, context.out);
  }

  /** A clear keeps the figures that the alert last had. */
  clear(id: string, ending: Ending, context: StepContext): void {
    const { alert: figures, labels, words } = this.standing.get(id)!;
    const { phrase, stamp } = context.account;
    const text = message(
      context.outages,
      clearedSentence({ figures, labels, words }, phrase, ending),
    );
    const { seq, time, eventId, outages, changes } = stamp;
    const closing: Partial<Alert> = { seq, time, eventId, outages, changes, message: text };
    if (typeof ending === 'object') closing.mergedInto = ending.mergedInto;
    this.withdraw(id, closing, context.out);
  }

  /** Raises the alert of a candidate, or updates the one that it has. Returns the alert's id. */
  notify(
    id: string | undefined,
    { message, figures }: AlertCandidate,
    stamp: Stamp,
    out: Outbox,
  ): string {
    if (id !== undefined) {
      const before = this.standing.get(id)!.alert;
      if (before.message !== message || before.severity !== figures.severity) {
        this.revise(before, { ...stamp, ...figures, message }, UNNAMED, out);
      }
      return id;
    }
    // Numbered apart from per-event alerts, whose ids must not depend on when a study ends.
    const opening = open(`${figures.kind}-c${this.counters.cursor + 1}`, message, stamp);
    const blank = { causes: [], changes: [], buses: [], busCount: 0 };
    this.admit({ ...opening, ...blank, ...figures }, UNNAMED, stamp.time, out);
    return opening.id;
  }

  withdraw(id: string, closing: Partial<Alert>, out: Outbox): void {
    const stood = this.standing.get(id)!;
    const before = stood.alert;
    this.standing.delete(id);
    const entry = this.publish(amend(before, closing, 'cleared'), stood, out);
    if (before.acknowledged) return;
    this.unacknowledged.set(id, entry);
    const dropped = this.cleared.add(entry.alert);
    if (dropped !== undefined) this.unacknowledged.delete(dropped);
  }

  acknowledge(
    id: string,
    { by, note }: { by?: string; note?: string },
    { header, out }: StepContext,
  ): void {
    if (this.find(id)?.alert.acknowledged) return;
    const acknowledgement = { time: iso(header.arrivalMs), by, note };
    this.annotate(id, { acknowledged: true, acknowledgement }, out);
  }

  /** One occurrence, or with `subject` all of them. Every change is still published. */
  shelve(
    id: string,
    order: { minutes: number; by?: string; reason?: string; subject?: boolean },
    { header, out }: StepContext,
  ): void {
    const { minutes, by, reason } = order;
    const [time, until] = [iso(header.arrivalMs), iso(header.arrivalMs + 60_000 * minutes)];
    const shelved = minutes > 0 ? { time, until, by, reason } : undefined;
    const alert = this.find(id)?.alert;
    if (!order.subject || alert === undefined) return this.annotate(id, { shelved }, out);

    const subject = subjectOf(alert);
    const seen = seenOf(alert);
    for (const key of [...this.shelves.keys()])
      if (key === subject || this.shelves.get(key)!.shelved.until <= time) this.shelves.delete(key);
    if (shelved) this.shelves.set(subject, { shelved, seen });
    const occurrences = [...this.standing.values(), ...this.unacknowledged.values()]
      .filter((other) => subjectOf(other.alert) === subject)
      .filter((other) => (shelved ? !isMuchWorse(seen, other.alert) : other.alert.shelved))
      .sort((a, b) => a.cursor - b.cursor);
    for (const other of occurrences) this.annotate(other.alert.id, { shelved }, out);
  }

  /** Runs a step's work with its news of doubtful points, which then goes to the other alerts too. */
  withDoubts({ header: { doubts }, out }: StepContext, work: () => void): void {
    if (doubts) this.doubts.take(doubts);
    work();
    for (const id of doubts ? [...this.standing.keys()].sort() : []) {
      const { alert } = this.standing.get(id)!;
      if (this.doubts.mark(alert) !== alert) this.annotate(id, {}, out);
    }
  }

  save(changed: ChangedEntries): void {
    this.doubts.save(changed);
    changed.set('counters', JSON.stringify(this.counters));
    this.standing.save(changed);
    this.unacknowledged.save(changed);
    this.shelves.save(changed);
  }

  find(id: string): Entry | undefined {
    return this.standing.get(id) ?? this.unacknowledged.get(id);
  }

  /** Publishes what has been added to an alert, if it is still listed. */
  annotate(id: string, note: Partial<Alert>, out: Outbox): void {
    const entry = this.find(id);
    if (entry === undefined) return;
    const cleared = entry.alert.state === 'cleared';
    const alert = amend(entry.alert, note, cleared ? 'cleared' : 'updated');
    const published = this.publish(alert, entry, out);
    if (!cleared) {
      const isSeenAnew = note.acknowledged ?? note.shelved;
      this.standing.set(id, { ...published, seen: isSeenAnew ? undefined : entry.seen });
    } else if (alert.acknowledged) {
      this.unacknowledged.delete(id);
      this.cleared.remove(id);
    } else {
      // Its old cursor keeps its place in the order of expiry.
      this.unacknowledged.set(id, { ...entry, alert });
    }
  }

  private admit(alert: Alert, naming: Naming, now: string, out: Outbox): void {
    const shelf = this.shelves.size > 0 ? this.shelves.get(subjectOf(alert)) : undefined;
    const isShelved = shelf && shelf.shelved.until > now && !isMuchWorse(shelf.seen, alert);
    if (isShelved) alert.shelved = shelf.shelved;
    const entry = this.publish(alert, naming, out);
    this.standing.set(alert.id, isShelved ? { ...entry, seen: shelf.seen } : entry);
  }

  private revise(before: Alert, news: Partial<Alert>, naming: Naming, out: Outbox): void {
    const alert = amend(before, news, 'updated');
    if (before.severity === 'critical' && alert.severity !== 'critical') alert.wasCritical = true;
    const isSetAside = before.acknowledged || before.shelved !== undefined;
    let seen = isSetAside ? (this.standing.get(alert.id)!.seen ?? seenOf(before)) : undefined;
    // Once it has eased, turning critical again is news again.
    if (seen && isMuchWorse({ ...seen, severity: before.severity }, alert)) {
      alert.acknowledged = false;
      alert.acknowledgement = alert.shelved = seen = undefined;
    }
    const entry = this.publish(alert, naming, out);
    this.standing.set(alert.id, seen ? { ...entry, seen } : entry);
  }

  private publish(alert: Alert, { labels, words }: Naming, out: Outbox): Entry {
    alert = this.doubts.mark(alert);
    const item: FeedItem = { type: 'alert', cursor: ++this.counters.cursor, alert };
    out.send('alerts', item);
    return { cursor: item.cursor, alert, labels, words };
  }
}

function amend(before: Alert, news: Partial<Alert>, state: Alert['state']): Alert {
  const alert = Object.assign({ ...before }, news);
  alert.state = state;
  return alert;
}

function open(id: string, message: string, stamp: Stamp) {
  const { seq: raisedSeq, time: raisedTime } = stamp;
  const state = 'raised' as const;
  return { id, state, message, acknowledged: false, raisedSeq, raisedTime, ...stamp };
}
