import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Trend, TrendPoint } from '../../../libs/history/map/schemas.js';
import { clock, megawatts, percent } from '../format.js';
import { follow } from '../state/follow.js';
import { confirmedMs, liveSeq } from '../state/live.js';
import { client } from '../state/session.js';
import { past } from '../state/shown.js';
import { at } from '../state/view.js';

const SHORTEST_MS = 10_000;
/** The axis runs on to the present, unless the newest event is older than this. */
const QUIET_MS = 24 * 3600_000;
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

function stretch(points: TrendPoint[]): [number, number] {
  const nowMs = confirmedMs.value ?? Date.now();
  const newestMs = points.at(-1)?.timeMs ?? nowMs;
  const toMs = nowMs - newestMs > QUIET_MS ? newestMs : Math.max(nowMs, newestMs);
  const fromMs = Math.max(
    points.at(0)?.timeMs ?? toMs,
    toMs - (trendMinutes.value || Infinity) * 60_000,
  );
  return [Math.min(fromMs, toMs - SHORTEST_MS), toMs];
}

interface ChartProps {
  title: string;
  field: 'connectivityLoss' | 'unservedMw';
  show: (value: number) => string;
}

function Chart({ title, field, show }: ChartProps) {
  const [pointed, setPointed] = useState<TrendPoint | undefined>(undefined);
  const all = trend.answer.value?.points ?? [];
  const [fromMs, toMs] = stretch(all);
  const points = all.slice(
    Math.max(
      0,
      all.findLastIndex(({ timeMs }) => timeMs < fromMs),
    ),
  );
  const peak = points.reduce((top, point) => Math.max(top, point[field]), 0);
  const x = (timeMs: number) => (WIDTH * Math.max(0, timeMs - fromMs)) / (toMs - fromMs);
  const y = (point: TrendPoint) => HEIGHT - (0.94 * HEIGHT * point[field]) / (peak || 1);
  const start = points.length > 0 ? `M${x(points[0].timeMs)} ${y(points[0])}` : '';
  const steps =
    start &&
    `${start}${points.map((point) => `H${x(point.timeMs)}V${y(point)}`).join('')}H${WIDTH}`;
  const pastTime = past.answer.value?.time;
  const cursorMs = pointed?.timeMs ?? (pastTime === undefined ? undefined : Date.parse(pastTime));
  const under = (event: MouseEvent) => {
    const { left, width } = (event.currentTarget as Element).getBoundingClientRect();
    const timeMs = fromMs + ((event.clientX - left) / width) * (toMs - fromMs);
    return points.findLast((point) => point.timeMs <= timeMs);
  };
  return (
    <figure>
      <figcaption>
        <strong>{title}</strong>
        <span>
          {pointed
            ? `${show(pointed[field])} at ${clock(pointed.timeMs)}`
            : (trend.fault.value ?? `peak ${show(peak)}`)}
        </span>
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
        {steps && <path class="area" d={`${steps}V${HEIGHT}H${x(points[0].timeMs)}Z`} />}
        {steps && <path class="steps" d={steps} />}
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
      <Chart title="Unserved load" field="unservedMw" show={megawatts} />
      <Chart title="Connectivity loss" field="connectivityLoss" show={percent} />
    </div>
  );
}
