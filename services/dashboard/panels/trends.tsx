import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { FlowPoint } from '../../../libs/alerts/incidents/schemas.js';
import type { Trend, TrendPoint } from '../../../libs/history/map/schemas.js';
import { clock, megawatts, percent } from '../format.js';
import { follow, type Followed } from '../state/follow.js';
import { confirmedMs, liveSeq } from '../state/live.js';
import { client } from '../state/session.js';
import { past } from '../state/shown.js';
import { studies } from '../state/studies.js';
import { at } from '../state/view.js';

const SHORTEST_MS = 10_000;
/** The axis runs on to the present, unless the newest event is older than this. */
const QUIET_MS = 24 * 3600_000;
const LATE_MS = 5000;
const BAND_MARGIN = 0.005;
const [WIDTH, HEIGHT] = [1000, 100];

/** 0 means everything. */
export const trendMinutes = signal(60);

const trend = follow({
  subject: () => ({ minutes: trendMinutes.value || undefined }),
  revision: () => liveSeq.value,
  gapMs: 2000,
  keep: true,
  ask: (query) => client.value.get<Trend>('trend', query),
});

const flows = follow({
  subject: () => ({ minutes: trendMinutes.value || undefined }),
  revision: () => studies.answer.value?.find(({ study }) => study === 'flow'),
  gapMs: 2000,
  keep: true,
  ask: (query) => client.value.get<{ points: FlowPoint[] }>('trend/flow', query),
});

/** All charts share one axis of time. */
function stretch(): [number, number] {
  const points = trend.answer.value?.points ?? [];
  const nowMs = confirmedMs.value ?? Date.now();
  const newestMs = points.at(-1)?.timeMs ?? nowMs;
  const toMs = nowMs - newestMs > QUIET_MS ? newestMs : Math.max(nowMs, newestMs);
  const fromMs = Math.max(
    points.at(0)?.timeMs ?? toMs,
    toMs - (trendMinutes.value || Infinity) * 60_000,
  );
  return [Math.min(fromMs, toMs - SHORTEST_MS), toMs];
}

type Point = Partial<TrendPoint> & FlowPoint;

interface ChartProps {
  title: string;
  of: Followed<{ points: Point[] }>;
  /** One, drawn up from zero, or the lower and the upper edge of a band. */
  fields: (keyof Point)[];
  show: (value: number) => string;
  /** A level to rule off. */
  level?: number;
}

function Chart({ title, of, fields, show, level }: ChartProps) {
  const [pointed, setPointed] = useState<Point | undefined>(undefined);
  const all = of.answer.value?.points ?? [];
  const [fromMs, toMs] = stretch();
  const points = all.slice(
    Math.max(
      0,
      all.findLastIndex(({ timeMs }) => timeMs < fromMs),
    ),
  );
  const isBand = fields.length > 1;
  const valuesOf = (point: Point) => fields.flatMap((field) => point[field] ?? []);
  const values = points.flatMap(valuesOf);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const [floor, top] = [
    isBand ? Math.min(least, level!) - BAND_MARGIN : 0,
    Math.max(most, level ?? 0),
  ];
  // The last value is not carried on over a stretch that has not been fetched.
  const behindMs = of.behindSinceMs.value ?? toMs;
  const knownMs = toMs - behindMs > LATE_MS ? Math.max(behindMs, all.at(-1)?.timeMs ?? 0) : toMs;
  const x = (timeMs = knownMs) => (WIDTH * Math.max(0, timeMs - fromMs)) / (toMs - fromMs);
  const y = (value = floor) => HEIGHT - (0.94 * HEIGHT * (value - floor)) / (top - floor || 1);
  // What is not known is a gap, and never a zero.
  const steps = points
    .map((point, i) => ({ point, left: x(point.timeMs), right: x(points.at(i + 1)?.timeMs) }))
    .map((step, i) => ({ ...step, joins: i > 0 && valuesOf(points[i - 1]).length > 0 }))
    .filter(({ point }) => valuesOf(point).length > 0);
  const line = (field: keyof Point) =>
    steps.map(
      ({ point, left, right, joins }) => `${joins ? 'L' : 'M'}${left} ${y(point[field])}H${right}`,
    );
  const area = steps.map(({ point, left, right }) => {
    const [upper, lower] = valuesOf(point).reverse();
    return `M${left} ${y(upper)}H${right}V${y(lower)}H${left}Z`;
  });
  const pastTime = past.answer.value?.time;
  const cursorMs = pointed?.timeMs ?? (pastTime === undefined ? undefined : Date.parse(pastTime));
  const under = (event: MouseEvent) => {
    const { left, width } = (event.currentTarget as Element).getBoundingClientRect();
    const timeMs = fromMs + ((event.clientX - left) / width) * (toMs - fromMs);
    return points.findLast((point) => point.timeMs <= timeMs);
  };
  const caption = () => {
    if (pointed)
      return `${valuesOf(pointed).map(show).join('–') || 'unknown'} at ${clock(pointed.timeMs)}`;
    if (of.answer.value === undefined) return of.fault.value;
    if (values.length > 0) return isBand ? `${show(least)}–${show(most)}` : `peak ${show(most)}`;
    if (of !== flows) return 'no events yet';
    const state = studies.answer.value?.find(({ study }) => study === 'flow')?.state;
    if (state === 'no-solution') return 'no solution';
    return state === 'current' || state === 'not-monitored' ? 'not monitored' : 'not known';
  };
  return (
    <figure>
      <figcaption>
        <strong>{title}</strong>
        <span>{caption()}</span>
      </figcaption>
      <svg
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        preserveAspectRatio="none"
        role="img"
        aria-label={`Trend of ${title.toLowerCase()}`}
        onMouseMove={(event) => setPointed(under(event))}
        onMouseLeave={() => setPointed(undefined)}
        onClick={(event) => (at.value = under(event)?.seq ?? at.value)}
      >
        <path class="area" d={area.join('')} />
        {level !== undefined && values.length > 0 && (
          <path class="level" d={`M0 ${y(level)}H${WIDTH}`} />
        )}
        <path class="steps" d={fields.flatMap(line).join('')} />
        {cursorMs !== undefined && cursorMs >= fromMs && (
          <path class="cursor" d={`M${x(cursorMs)} 0V${HEIGHT}`} />
        )}
      </svg>
      <p>
        <time>{clock(fromMs)}</time>
        <time>{clock(toMs)}</time>
      </p>
    </figure>
  );
}

export function Trends(): JSX.Element {
  return (
    <div class="trends">
      <Chart title="Unserved load" of={trend} fields={['unservedMw']} show={megawatts} />
      <Chart title="Connectivity loss" of={trend} fields={['connectivityLoss']} show={percent} />
      <Chart title="Highest loading" of={flows} fields={['maxLoading']} show={percent} level={1} />
      <Chart
        title="Voltage, p.u."
        of={flows}
        fields={['minVm', 'maxVm']}
        show={(vm) => vm.toFixed(3)}
        level={1}
      />
    </div>
  );
}
