// Turns a list of alerts into one that an operator can read. It runs in the browser, too.
import { limits } from '../grid/limits.js';
import { elementOf } from './cause.js';
import { SEVERITY_RANK } from './filter.js';
import type { Alert, Cause } from './schemas.js';

export interface AlarmGroup {
  id: string;
  title: string;
  /** That of its worst alert. */
  severity: Alert['severity'];
  /** When its newest alert was raised. */
  time: string;
  /** Ids, by severity and time. */
  alerts: string[];
  standing: number;
  unacknowledged: number;
  chatter: boolean;
}

interface Draft {
  id: string;
  title: string;
  members: Alert[];
  chatter: boolean;
}

export const kindNames: Record<Alert['kind'], string> = {
  islanding: 'Islanding',
  'supply-loss': 'Loss of supply',
  'connectivity-loss': 'Connectivity loss',
  contingency: 'Contingency',
  overload: 'Overload',
  voltage: 'Voltage',
  'no-solution': 'No power-flow solution',
  monitor: 'Monitor',
};

/** Of one severity: how many groups there may be, and how many stay apart once there are more. */
const GROUP_LIMITS = { standing: { most: 7, apart: 4 }, cleared: { most: 3, apart: 0 } };

export const stands = (alert: Alert): boolean => alert.state !== 'cleared';
export const followsEvent = ({ kind }: Alert): boolean =>
  ['islanding', 'supply-loss', 'connectivity-loss'].includes(kind);
const changeOf = (cause: Cause) => `${cause.type}:${elementOf(cause)[1]}`;
/** Only the alerts of an event carry its producer's words. */
const causesOf = (alerts: Alert[]) => (alerts.find(followsEvent) ?? alerts[0]).causes;
const placeOf = (alert: Alert) =>
  alert.lines?.length
    ? `line ${alert.lines[0]}`
    : alert.buses.length > 0
      ? `bus ${alert.buses[0]}`
      : undefined;
const subjectOf = (alert: Alert) =>
  `${alert.kind} ${alert.study} ${alert.lines?.join()} ${placeOf(alert)}`;

function bySeverityAndTime(a: Alert, b: Alert): number {
  return (
    SEVERITY_RANK[b.severity] - SEVERITY_RANK[a.severity] ||
    Date.parse(b.raisedTime) - Date.parse(a.raisedTime) ||
    b.raisedSeq - a.raisedSeq
  );
}

export function collect<T>(items: T[], keyOf: (item: T) => string): Map<string, T[]> {
  const lists = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (lists.has(key)) lists.get(key)!.push(item);
    else lists.set(key, [item]);
  }
  return lists;
}

export function nameCauses([first, ...others]: Cause[]): string {
  const action = first.type.split('.')[1];
  const title = first.title ?? elementOf(first).join(' ');
  const done =
    { outage: 'out', restore: 'restored', add: 'added', open: 'opened' }[action] ?? `${action}d`;
  const more = others.length > 0 ? ` and ${others.length} more` : '';
  const why = first.cause ? ` (${first.cause})` : '';
  return `${title[0].toUpperCase()}${title.slice(1)} ${done}${more}${why}`;
}

/** One draft for each event, each place that chatters, and each kind that no event explains. */
function byCause(alerts: Alert[]): Draft[] {
  const recurring = new Set<string>();
  for (const [subject, occurrences] of collect(alerts, subjectOf)) {
    // Alerts that stand at the same time are different subjects, however alike they look.
    const standing = occurrences.filter(stands).length;
    if (occurrences.length - standing + Math.min(1, standing) >= limits.chatterOccurrences)
      recurring.add(subject);
  }
  // The alerts of a monitor name no place, so several of them need not be one subject.
  const chatters = (alert: Alert) =>
    (placeOf(alert) !== undefined || alert.scope === 'grid') && recurring.has(subjectOf(alert));
  // A study reports some events later, and names outages that stand. It joins the newest of theirs.
  const eventOf = new Map<string, number>();
  for (const { causes, raisedSeq } of alerts.filter(followsEvent)) {
    for (const change of causes.map(changeOf))
      eventOf.set(change, Math.max(raisedSeq, eventOf.get(change) ?? 0));
  }
  const keyOf = (alert: Alert) => {
    if (chatters(alert)) return `chatter:${placeOf(alert) ?? 'grid'}`;
    if (alert.causes.length === 0) return `kind:${alert.kind}`;
    if (followsEvent(alert)) return `event:${alert.raisedSeq}`;
    const changes = alert.causes.map(changeOf);
    const seq = Math.max(...changes.map((change) => eventOf.get(change) ?? -1));
    return seq >= 0 ? `event:${seq}` : `change:${changes[0]}`;
  };
  return [...collect(alerts, keyOf)].map(([id, members]) => {
    const [worst] = members;
    const chatter = id.startsWith('chatter:');
    const title = chatter
      ? `${kindNames[worst.kind]}, again and again, at ${placeOf(worst) ?? 'grid level'}`
      : worst.causes.length > 0
        ? nameCauses(causesOf(members))
        : kindNames[worst.kind];
    return { id, title, members, chatter };
  });
}

/** What most deserves a row of its own: the unseen, a whole kind, then the most load or buses. */
function prominence({ id, members }: Draft): number[] {
  const standing = members.filter(stands);
  const most = (of: (alert: Alert) => number) => standing.reduce((m, a) => Math.max(m, of(a)), 0);
  return [
    most((alert) => Number(!alert.acknowledged)),
    Number(id.startsWith('kind:')),
    most((alert) => alert.unservedMw ?? 0),
    most((alert) => alert.busCount),
  ];
}

function fold(tier: string, drafts: Draft[]): Draft[] {
  const cleared = tier.endsWith('cleared');
  const { most, apart } = cleared ? GROUP_LIMITS.cleared : GROUP_LIMITS.standing;
  if (drafts.length <= most) return drafts;
  const ranked = drafts
    .map((draft) => ({ draft, marks: prominence(draft) }))
    .sort((a, b) => b.marks.map((mark, i) => mark - a.marks[i]).find(Boolean) ?? 0)
    .map(({ draft }) => draft);
  const rest = ranked.slice(apart);
  const wordsOf = (draft: Draft) => causesOf(draft.members)[0]?.cause ?? '';
  let byWords = collect(rest, wordsOf);
  if (byWords.size > most - apart) byWords = new Map([['', rest]]);
  const folded = [...byWords].map(([words, parts]): Draft => {
    if (parts.length === 1) return parts[0];
    return {
      id: `many:${tier}:${words}`,
      title: `${parts.length} ${cleared ? 'cleared' : 'other'} incidents${words && ` (${words})`}`,
      members: parts.flatMap((part) => part.members).sort(bySeverityAndTime),
      chatter: parts.some((part) => part.chatter),
    };
  });
  return [...ranked.slice(0, apart), ...folded];
}

/**
 * Puts each alert in exactly one group, the groups by severity and then newest first. Where there
 * are many, the lesser ones are folded together, but never across severities.
 */
export function groupAlarms(alerts: Alert[]): AlarmGroup[] {
  const tiers = collect(
    byCause(alerts.toSorted(bySeverityAndTime)),
    ({ members }) => `${members[0].severity}:${members.some(stands) ? 'standing' : 'cleared'}`,
  );
  return [...tiers]
    .flatMap(([tier, drafts]) => fold(tier, drafts))
    .map(({ id, title, members, chatter }) => ({
      id,
      title,
      severity: members[0].severity,
      time: members.reduce((a, b) => (b.raisedTime > a.raisedTime ? b : a)).raisedTime,
      alerts: members.map((alert) => alert.id),
      standing: members.filter(stands).length,
      unacknowledged: members.filter((alert) => !alert.acknowledged).length,
      chatter,
    }))
    .sort(
      (a, b) =>
        SEVERITY_RANK[b.severity] - SEVERITY_RANK[a.severity] ||
        Date.parse(b.time) - Date.parse(a.time),
    );
}
