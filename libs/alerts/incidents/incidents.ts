// One incident for one cause. It runs in the browser, too.
import { limits } from '../../grid/limits.js';
import { elementOf } from '../cause.js';
import { SEVERITY_RANK } from '../filter.js';
import { collect, followsEvent, kindNames, nameCauses, stands } from '../groups.js';
import type { Alert, Cause } from '../schemas.js';
import { keyOf, Placing } from './placing.js';
import { figureOf, highestFirst, inMw, isRisk, marksOf } from './ranking.js';
import type { Incident, Origins, OutageRow } from './schemas.js';
import { subjectOf } from './subject.js';

/** The occurrences of one subject, newest first. */
type Occurrences = Alert[];

const STATE_RANK = { present: 3, risk: 2, outage: 1, cleared: 0 };

export const isShelved = ({ shelved }: Alert, nowMs: number): boolean =>
  shelved !== undefined && Date.parse(shelved.until) > nowMs;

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

/** Every substation has a breaker Q1, so a switch goes by what it connects, or else by its place. */
function byEquipment(causes: Cause[]): Cause[] {
  const named = causes.map((cause): Cause => {
    const { type, title, place, equipment } = cause;
    if (!type.startsWith('switch.') || title === undefined) return cause;
    if (equipment === undefined) return { ...cause, title: place ? `${title} at ${place}` : title };
    const kind = equipment.slice(0, equipment.indexOf(' '));
    const action = type === 'switch.open' ? 'outage' : 'restore';
    return { ...cause, type: `${kind}.${action}`, title: equipment.replace(/ \([^()]*\)$/, '') };
  });
  return [...collect(named, (one) => one.title ?? elementOf(one).join()).values()].map(
    ([one]) => one,
  );
}

function titleOf(id: string, alerts: Alert[], outages: OutageRow[], placing: Placing): string {
  if (outages.length > 0) {
    const causes = outages.map(({ kind, title, cause, reason, switches }) => {
      return { type: `${kind}.outage`, title, cause: switches ? reason : (cause ?? undefined) };
    });
    return nameCauses(causes);
  }
  const ownEvent = alerts.find((a) => followsEvent(a) && id === `event:${a.raisedSeq}`);
  const named = ownEvent ?? alerts.find((a) => a.causes.length > 0) ?? alerts[0];
  if (id.startsWith('kind:') || named.causes.length === 0)
    return isRisk(named) ? 'Other risks' : kindNames[named.kind];
  const isBack = alerts.some(stands) && placing.isCauseUndone(named);
  return nameCauses(byEquipment(named.causes)) + (isBack ? ', since restored' : '');
}

function describe(id: string, members: Occurrences[], outages: OutageRow[], placing: Placing) {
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
    title: titleOf(id, alerts, outages, placing),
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
  // One outage may darken or strand several islands, and all of them count.
  const total = leader?.unservedMw
    ? incident.unservedMw
    : leader?.strandedMw && incident.strandedMw;
  const rank = SEVERITY_RANK[incident.severity];
  const marks = [STATE_RANK[state], Number(happens), rank, kind, total || size];
  return { incident, marks: [...marks, incident.seq] };
}

/** Each alert and each outage is in exactly one incident. The most urgent come first. */
export function incidentsOf(alerts: Alert[], origins: Origins): Incident[] {
  const placing = new Placing(alerts, origins);
  const members = collect(bySubject(alerts), ([newest]) => placing.of(newest));
  const outages = collect(origins.outages, (outage) =>
    outage.seq === undefined ? `change:${keyOf(outage)}` : `event:${outage.seq}`,
  );
  return [...new Set([...members.keys(), ...outages.keys()])]
    .map((id) => describe(id, members.get(id) ?? [], outages.get(id) ?? [], placing))
    .sort((a, b) => highestFirst(a.marks, b.marks))
    .map(({ incident }) => incident);
}
