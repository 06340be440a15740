// A plan along time: a band of its periods, and a bar for each outage.
import type { JSX } from 'preact';
import type { Plan } from '../../../libs/studies/plan/schemas.js';
import { VERDICTS } from '../../../libs/studies/plan/words.js';
import { capital } from '../format.js';
import { origins } from '../state/incidents.js';
import { now } from '../state/session.js';
import { ElementLink } from './parts.js';

const HOUR_MS = 3_600_000;
/** The share of the timeline that is left for what has no start or no end. */
const OPEN_END = 0.1;
const SIGNS = { safe: '', 'at-risk': '!', 'no-solution': '✕', 'not-studied': '?' };

type Span = Record<'from' | 'to', string | null>;

const minute = (time: string | number) => new Date(time).toLocaleString('sv').slice(0, 16);

/** In local time. */
export function spanText({ from, to }: Span): string {
  if (from === null || to === null)
    return from === null ? `until ${minute(to!)}` : `from ${minute(from)}`;
  const [start, end] = [minute(from), minute(to)];
  return `${start} to ${start.slice(0, 10) === end.slice(0, 10) ? end.slice(11) : end}`;
}

const startOf = ({ from }: Span) => (from === null ? -Infinity : Date.parse(from));
const endOf = ({ to }: Span) => (to === null ? Infinity : Date.parse(to));

function extentOf(spans: Span[]): [number, number] {
  const times = spans.flatMap((span) => [startOf(span), endOf(span)]);
  const finite = times.filter(Number.isFinite);
  const [first, last] = [Math.min(...finite), Math.max(...finite)];
  const margin = OPEN_END * (last - first) || HOUR_MS;
  return [
    first - (times.includes(-Infinity) ? margin : 0),
    last + (times.includes(Infinity) ? margin : 0),
  ];
}

/** Where the live state and the schedule differ, or agree that it is out. */
function LiveState({ outage, plan }: { outage: Plan['outages'][number]; plan: Plan }) {
  const isSame = ({ kind, id }: { kind: string; id: string }) =>
    kind === outage.kind && id === outage.id;
  const isDue = (span: Span) => startOf(span) <= now.value && now.value < endOf(span);
  const live = outage.kind === 'switch' ? undefined : origins.answer.value?.outages;
  const isOut = live?.some(isSame) ?? outage.outNow;
  if (isDue(outage))
    return isOut ? (
      <span class="chip">out now</span>
    ) : (
      <span class="chip warning">due, but in service</span>
    );
  if (!isOut || plan.outages.some((other) => isSame(other) && isDue(other))) return null;
  return <span class="chip warning">out now, outside its time</span>;
}

export function PlanTimeline(props: {
  plan: Plan;
  chosen: number;
  onChoose: (period: number) => void;
}): JSX.Element {
  const { plan, chosen, onChoose } = props;
  const [firstMs, lastMs] = extentOf(plan.outages);
  const x = (timeMs: number) =>
    100 * Math.max(0, Math.min(1, (timeMs - firstMs) / (lastMs - firstMs)));
  const placed = (span: Span) => ({
    left: `${x(startOf(span))}%`,
    width: `${x(endOf(span)) - x(startOf(span))}%`,
  });
  const hasNow = firstMs <= now.value && now.value <= lastMs;
  const present = hasNow && <i class="now" style={{ left: `${x(now.value)}%` }} />;
  const period = plan.periods[chosen];
  const inConflict = new Set(plan.conflicts.flatMap(({ outages }) => outages));
  const onKeyDown = (event: KeyboardEvent) => {
    const by = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (by === undefined) return;
    event.stopPropagation();
    const next = (chosen + by + plan.periods.length) % plan.periods.length;
    onChoose(next);
    const group = event.currentTarget as HTMLElement;
    group.querySelectorAll<HTMLElement>('[role=radio]')[next].focus();
  };
  return (
    <div class="plan-timeline">
      <p class="axis muted">
        <time>{minute(firstMs)}</time>
        <time>{minute(lastMs)}</time>
      </p>
      <div class="band" role="radiogroup" aria-label="Periods" onKeyDown={onKeyDown}>
        {plan.periods.map((one, k) => (
          <button
            key={one.from}
            role="radio"
            aria-checked={k === chosen}
            aria-label={`${spanText(one)}: ${VERDICTS[one.status]}`}
            title={`${spanText(one)}: ${VERDICTS[one.status]}`}
            tabIndex={k === chosen ? 0 : -1}
            data-status={one.status}
            style={placed(one)}
            onClick={() => onChoose(k)}
          >
            {SIGNS[one.status]}
          </button>
        ))}
        {present}
      </div>
      {hasNow && (
        <p class="now-key" style={{ '--at': `${x(now.value)}%` }}>
          <span>now</span>
        </p>
      )}
      <ul aria-label="Scheduled outages">
        {plan.outages.map((outage, place) => (
          <li key={place}>
            <ElementLink to={`${outage.kind}:${outage.id}`} label={capital(outage.title)} />{' '}
            <span class="muted">{outage.cause}</span> <LiveState outage={outage} plan={plan} />{' '}
            {outage.safeAlone === false && <span class="chip warning">at risk alone</span>}
            {inConflict.has(place) && <span class="chip warning">in a conflict</span>}
            <div class="track" role="img" aria-label={spanText(outage)} title={spanText(outage)}>
              <i class="chosen" style={placed(period)} />
              <i class="bar" style={placed(outage)} />
              {present}
            </div>
          </li>
        ))}
      </ul>
    </div>
  );
}
