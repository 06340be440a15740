import type { Alert } from '../../alerts/schemas.js';
import type { AlertCandidate, StudyResult } from '../../alerts/study-result.js';
import type { ChangedEntries, CheckpointEntries } from '../../log/ports.js';
import { SavedMap } from '../saved-map.js';
import type { Outbox } from '../stage.js';
import type { AlertStore } from './alert-store.js';

interface Posted {
  key: string;
  alert: string;
  clearedMessage: string;
  /** Its gauge when it was last stated. */
  subject?: string;
  figures?: number[];
  /** The state that a quick pass has seen it in. An older round leaves it alone. */
  aheadSeq?: number;
  /** The fields that an addendum gave it. */
  added?: string[];
}

interface Source {
  seq: number;
  timeMs: number;
  posted: Posted[];
}

type Stamp = Pick<Alert, 'seq' | 'time' | 'outages'>;
type Closing = Pick<Alert, 'message' | 'mergedInto'>;

/** Keeps the alerts of each source in line with its newest result. */
export class Reconciler {
  private readonly sources: SavedMap<Source>;

  constructor(
    private readonly store: AlertStore,
    entries: CheckpointEntries,
  ) {
    this.sources = new SavedMap('source', entries);
  }

  /** Returns false for a result that a newer one has overtaken. */
  apply(result: StudyResult & { seq: number }, outages: number, out: Outbox): boolean {
    const { source, seq, timeMs, notices: candidates, partial, ahead } = result;
    const last = this.sources.get(source);
    if (result.addenda) return last !== undefined && this.supplement(result, last, out);
    if (last && (seq < last.seq || (seq === last.seq && (ahead || timeMs < last.timeMs))))
      return false;
    const stamp = { seq, time: new Date(timeMs).toISOString(), outages };
    const before = new Map(last?.posted.map((posted) => [posted.key, posted]));
    const isNewer = ({ aheadSeq = 0 }: Posted) => aheadSeq > seq;
    const posted: Posted[] = [];
    for (const candidate of candidates) {
      const stood = before.get(candidate.key);
      const next = stood && isNewer(stood) ? stood : this.post(candidate, stood, stamp, out);
      if (next === undefined) continue;
      posted.push(ahead ? { ...next, aheadSeq: Math.max(seq, next.aheadSeq ?? 0) } : next);
      before.delete(candidate.key);
    }
    const unknown = unknownIn(result);
    for (const gone of before.values()) {
      if (partial || ahead || isNewer(gone)) {
        posted.push(gone);
        continue;
      }
      const reason = closing(gone, result, posted);
      const { alert } = this.store.find(gone.alert)!;
      if (reason === undefined && unknown(alert)) posted.push(this.hold(gone, alert, stamp, out));
      else
        this.store.withdraw(gone.alert, { ...stamp, message: gone.clearedMessage, ...reason }, out);
    }
    this.sources.set(source, ahead && last ? { ...last, posted } : { seq, timeMs, posted });
    return true;
  }

  save(changed: ChangedEntries): void {
    this.sources.save(changed);
  }

  private post(
    candidate: AlertCandidate,
    stood: Posted | undefined,
    stamp: Stamp,
    out: Outbox,
  ): Posted | undefined {
    const { key, clearedMessage, gauge, keeps } = candidate;
    if (stood && isSteady(stood, candidate)) return stood;
    if (keeps === 'steady' || (keeps && !stood)) return undefined;
    const was = stood && this.store.find(stood.alert)!.alert;
    const figures = { ...candidate.figures };
    if (was) Object.assign(figures, withdrawn(stood), was.held && { held: undefined });
    // What it follows from is known when it is raised.
    if (was && gauge) figures.causes = was.causes;
    else if (gauge) figures.changes = figures.causes ??= [];
    const alert = this.store.notify(stood?.alert, { ...candidate, figures }, stamp, out);
    const added = was?.message === candidate.message ? stood?.added : undefined;
    const stated = gauge && {
      subject: gauge.subjects[0],
      figures: gauge.figures.map(([value]) => value),
    };
    return { key, alert, clearedMessage, added, ...stated };
  }

  /** Without a power flow it cannot be told whether the condition has ended. */
  private hold(posted: Posted, alert: Alert, stamp: Stamp, out: Outbox): Posted {
    if (alert.held) return posted;
    const { kind, severity, seq } = alert;
    const message = `Not known now, for want of a power flow. At seq ${seq}: ${alert.message}`;
    const figures = { kind, severity, held: { figuresSeq: seq }, ...withdrawn(posted) };
    this.store.notify(posted.alert, { ...posted, message, figures }, stamp, out);
    return { ...posted, figures: undefined, added: undefined };
  }

  private supplement(result: StudyResult & { seq: number }, last: Source, out: Outbox): boolean {
    const posted = last.posted.map((one) => {
      const fields = result.addenda!.find(({ key }) => key === one.key)?.fields;
      const { alert } = this.store.find(one.alert)!;
      if (fields === undefined || alert.held || alert.seq > result.seq) return one;
      const isNews = ([name, value]: [string, unknown]) =>
        JSON.stringify(value) !== JSON.stringify(alert[name as keyof Alert]);
      if (Object.entries(fields).some(isNews)) this.store.annotate(one.alert, fields, out);
      return { ...one, added: [...new Set([...(one.added ?? []), ...Object.keys(fields)])] };
    });
    this.sources.set(result.source, { ...last, posted });
    return true;
  }
}

const withdrawn = ({ added = [] }: Posted) =>
  Object.fromEntries(added.map((name) => [name, undefined]));

function isSteady({ subject, figures }: Posted, { gauge }: AlertCandidate): boolean {
  if (gauge === undefined || figures === undefined) return false;
  const isNear = ([, least, most]: number[], place: number) =>
    least <= figures[place] && figures[place] <= most;
  return gauge.subjects.includes(subject!) && gauge.figures.every(isNear);
}

function unknownIn({ unsolved = [] }: StudyResult): (alert: Alert) => boolean {
  const buses = unsolved === 'all' ? undefined : new Set(unsolved);
  return (alert) => buses === undefined || alert.buses.some((bus) => buses.has(bus));
}

/** Why an alert has gone, if the result says. Falling off a full list is not an end. */
function closing(
  { key, subject }: Posted,
  result: StudyResult,
  posted: Posted[],
): Partial<Closing> | undefined {
  const { ended, overflow, unlisted, notices } = result;
  const alertOf = (wanted?: string) => posted.find((other) => other.key === wanted)?.alert;
  const coverOf = (name = '') => notices.find(({ covers }) => covers?.includes(name))?.key;
  const reason = ended && Object.hasOwn(ended, key) ? ended[key] : undefined;
  const isCounted = unlisted?.includes(key) ?? reason === undefined;
  const heir = isCounted ? overflow : undefined;
  const cover = heir ?? coverOf(key) ?? (reason ? undefined : coverOf(subject));
  const mergedInto = alertOf(cover);
  if (mergedInto !== undefined && cover === overflow) {
    const message = `This risk has not ended. Worse ones fill the list, so alert ${mergedInto} now counts it.`;
    return { message, mergedInto };
  }
  if (mergedInto !== undefined) {
    return {
      message: `This has not been seen to end. Alert ${mergedInto} now covers it.`,
      mergedInto,
    };
  }
  if (reason === undefined) return undefined;
  const successor = alertOf(reason.mergedInto);
  return {
    ...(reason.message && { message: reason.message }),
    ...(successor && { mergedInto: successor }),
  };
}
