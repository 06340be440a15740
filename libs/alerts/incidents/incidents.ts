// One incident for one cause. It runs in the browser, too.
import { limits } from '../../grid/limits.js';
import { elementOf } from '../cause.js';
import { SEVERITY_RANK } from '../filter.js';
import { collect, followsEvent, kindNames, nameCauses, stands } from '../groups.js';
import type { Alert, Cause } from '../schemas.js';
import { figureOf, highestFirst, inMw, isRisk, marksOf } from './ranking.js';
import type { Incident, Origins, OutageRow } from './schemas.js';
import { subjectOf } from './subject.js';

/** The occurrences of one subject, newest first. */
type Occurrences = Alert[];

const STATE_RANK = { present: 3, risk: 2, outage: 1, cleared: 0 };

export const isShelved = ({ shelved }: Alert, nowMs: number): boolean =>
  shelved !== undefined && Date.parse(shelved.until) > nowMs;

const keyOf = ({ kind, id }: OutageRow) => `${kind}:${id}`;
const causeKey = (cause: Cause) => elementOf(cause).join(':');
const sum = (values: (number | undefined)[]) => values.reduce<number>((a, b) => a + (b ?? 0), 0);

/** Alerts that stand at the same time are different subjects, however alike they look. */
export function bySubject(alerts: Alert[]): Occurrences[] {
  const newestFirst = alerts.toSorted(
    (a, b) => Number(stands(b)) - Number(stands(a)) || b.raisedSeq - a.raisedSeq,
  );
  return [...collect(newestFirst, subjectOf).values()].flatMap(([newest, ...older]) => [
    [newest, ...older.filter((alert) => !stands(alert))],
    ...older.filter(stands).map((alert) => [alert]),
  ]);
}

/** Gives each alert the id of its incident. */
function placer(alerts: Alert[], { seq, outages, follows }: Origins): (alert: Alert) => string {
  const inForce = new Map<string, number>();
  for (const outage of outages) {
    const keys = [keyOf(outage), ...(outage.switches ?? []).map((id) => `switch:${id}`)];
    if (outage.seq !== undefined) for (const key of keys) inForce.set(key, outage.seq);
  }
  const outageSeqs = new Set(inForce.values());
  // The outages may lag behind the alerts, or have ended.
  const known = new Map(inForce);
  for (const { causes, raisedSeq } of alerts.filter(followsEvent)) {
    for (const key of causes.map(causeKey))
      known.set(key, Math.max(raisedSeq, known.get(key) ?? 0));
  }
  const newest = (causes: Cause[], seqs: Map<string, number>) =>
    Math.max(0, ...causes.map((cause) => seqs.get(causeKey(cause)) ?? 0)) || undefined;

  return (alert) => {
    const { id, kind, causes, changes, raisedSeq } = alert;
    if (followsEvent(alert) && causes.length > 0) {
      const outlivesCause = stands(alert) && raisedSeq <= seq && !outageSeqs.has(raisedSeq);
      return `event:${(outlivesCause && newest(changes, inForce)) || raisedSeq}`;
    }
    const origin = newest(causes, known) ?? (Object.hasOwn(follows, id) ? follows[id] : undefined);
    if (origin !== undefined) return `event:${origin}`;
    return causes.length > 0 ? `change:${causeKey(causes[0])}` : `kind:${kind}`;
  };
}

function titleOf(id: string, alerts: Alert[], outages: OutageRow[], knownSeq: number): string {
  const ownEvent = alerts.find((a) => followsEvent(a) && id === `event:${a.raisedSeq}`);
  if (outages.length > 0) {
    const causes = outages.map(({ kind, title, cause }) => {
      return { type: `${kind}.outage`, title, cause: cause ?? undefined };
    });
    return nameCauses(causes);
  }
  const { kind, causes } = ownEvent ?? alerts.find((a) => a.causes.length > 0) ?? alerts[0];
  if (causes.length === 0) return kind === 'contingency' ? 'Other risks' : kindNames[kind];
  const isBack =
    ownEvent !== undefined &&
    ownEvent.raisedSeq <= knownSeq &&
    causes.every(({ type }) => type.endsWith('.outage')) &&
    alerts.some(stands);
  return nameCauses(causes) + (isBack ? ', since restored' : '');
}

function describe(id: string, members: Occurrences[], outages: OutageRow[], knownSeq: number) {
  const ranked = members
    .map((occurrences) => ({ occurrences, marks: marksOf(occurrences[0]) }))
    .sort((a, b) => highestFirst(a.marks, b.marks));
  const alerts = ranked.map(({ occurrences }) => occurrences[0]);
  const standing = alerts.filter(stands);
  const trippedMw = sum(outages.map(({ kind, mw }) => (kind === 'generator' ? mw : 0)));
  const worst = alerts.at(0);
  const tripped = trippedMw > 0 ? `${inMw(trippedMw)} tripped` : undefined;
  const happens = standing.some((alert) => !isRisk(alert));
  const quiet = outages.length > 0 ? 'outage' : 'cleared';
  // A large trip is happening now, even where the grid rides it out.
  const state: Incident['state'] =
    happens || trippedMw >= limits.prominentTripMw
      ? 'present'
      : standing.length > 0
        ? 'risk'
        : quiet;
  const leader = standing.length > 0 || state === 'cleared' ? worst : undefined;
  const mostOften = Math.max(0, ...members.map((occurrences) => occurrences.length));
  const incident: Incident = {
    id,
    title: titleOf(id, alerts, outages, knownSeq),
    state,
    severity: leader?.severity ?? 'info',
    figure: leader && (happens || state !== 'present') ? figureOf(leader) : (tripped ?? ''),
    time: outages.at(0)?.since ?? alerts.map((alert) => alert.raisedTime).sort()[0],
    seq:
      outages.at(0)?.seq ??
      alerts
        .map((alert) => alert.raisedSeq)
        .sort((a, b) => a - b)
        .at(0) ??
      0,
    unservedMw: sum(standing.map((alert) => alert.unservedMw)),
    strandedMw: sum(standing.map((alert) => alert.strandedMw)),
    trippedMw,
    outages: outages.map(keyOf),
    subjects: ranked.map(({ occurrences }) => ({
      alerts: occurrences.map((alert) => alert.id),
      chatter: occurrences.length >= limits.chatterOccurrences,
    })),
    standing: standing.length,
    unacknowledged: members.flat().filter((alert) => !alert.acknowledged).length,
    chatter: mostOften >= limits.chatterOccurrences ? mostOften : 0,
  };
  const [, , , kind, size] = leader ? ranked[0].marks : [0, 0, 0, -100, trippedMw];
  const marks = [STATE_RANK[state], Number(happens), SEVERITY_RANK[incident.severity], kind, size];
  return { incident, marks: [...marks, incident.seq] };
}

/** Each alert and each outage is in exactly one incident. The most urgent come first. */
export function incidentsOf(alerts: Alert[], origins: Origins): Incident[] {
  const place = placer(alerts, origins);
  const members = collect(bySubject(alerts), ([newest]) => place(newest));
  const outages = collect(origins.outages, (outage) =>
    outage.seq === undefined ? `change:${keyOf(outage)}` : `event:${outage.seq}`,
  );
  return [...new Set([...members.keys(), ...outages.keys()])]
    .map((id) => describe(id, members.get(id) ?? [], outages.get(id) ?? [], origins.seq))
    .sort((a, b) => highestFirst(a.marks, b.marks))
    .map(({ incident }) => incident);
}
