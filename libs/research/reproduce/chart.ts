// A chart as inline SVG, so that the report needs no script and prints as it looks.
import { grouped, type Axis, type Chart, type Series } from './findings.js';
import { markup, type Markup } from './markup.js';

const FRAME = { width: 500, height: 330, left: 72, right: 478, top: 12, bottom: 284 };
const LINEAR_TICKS = 5;
const COLOURS = 5;

interface Scale {
  ticks: number[];
  place: (value: number) => number;
}

/** Spans the values with round ticks. A linear scale starts at 0. */
function scaleOf({ log }: Axis, values: number[], from: number, to: number): Scale {
  const ticks = log ? logTicks(values) : linearTicks(Math.max(...values) || 1);
  const warp = log ? Math.log : (value: number) => value;
  const [low, high] = [warp(ticks[0]), warp(ticks.at(-1)!)];
  const place = (value: number) => from + ((to - from) * (warp(value) - low)) / (high - low);
  return { ticks, place: (value) => Math.round(10 * place(value)) / 10 };
}

function logTicks(values: number[]): number[] {
  const low = Math.floor(Math.log10(Math.min(...values)));
  const high = Math.max(low + 1, Math.ceil(Math.log10(Math.max(...values))));
  return Array.from({ length: high - low + 1 }, (_, k) => 10 ** (low + k));
}

function linearTicks(most: number): number[] {
  const power = 10 ** Math.floor(Math.log10(most / LINEAR_TICKS));
  const step = power * [1, 2, 5, 10].find((times) => times * power * LINEAR_TICKS >= most)!;
  return Array.from({ length: Math.ceil(most / step) + 1 }, (_, k) => k * step);
}

const tickText = (tick: number) =>
  tick > 0 && tick < 1e-6 ? tick.toExponential(0) : grouped(tick);

function marks(mark: Series['mark'], points: number[][]): Markup {
  if (mark === 'line') return markup`<polyline points="${points.join(' ')}"/>`;
  const radius = mark === 'rings' ? 4.5 : 2.6;
  return markup`${points.map(([x, y]) => markup`<circle cx="${x}" cy="${y}" r="${radius}"/>`)}`;
}

export function chartMarkup({ title, x, y, series }: Chart): Markup {
  const drawable = ([across, up]: number[]) => (!x.log || across > 0) && (!y.log || up > 0);
  const shown = series.map((one, k) => ({
    ...one,
    points: one.points.filter(drawable),
    look: `${one.mark} colour${(one.colour ?? k) % COLOURS}`,
  }));
  const all = shown.flatMap(({ points }) => points);
  if (all.length === 0) return markup``;
  const { width, height, left, right, top, bottom } = FRAME;
  const across = scaleOf(
    x,
    all.map((point) => point[0]),
    left,
    right,
  );
  const up = scaleOf(
    y,
    all.map((point) => point[1]),
    bottom,
    top,
  );

  const columns = across.ticks.map(
    (tick) => markup`<path d="M${across.place(tick)} ${top}V${bottom}"/>
<text x="${across.place(tick)}" y="${bottom + 18}">${tickText(tick)}</text>`,
  );
  const rows = up.ticks.map(
    (tick) => markup`<path d="M${left} ${up.place(tick)}H${right}"/>
<text class="end" x="${left - 7}" y="${up.place(tick) + 4}">${tickText(tick)}</text>`,
  );
  const drawn = shown.map(({ mark, look, points }) => {
    const placed = points.map((point) => [across.place(point[0]), up.place(point[1])]);
    return markup`<g class="${look}">${marks(mark, placed)}</g>`;
  });
  const legend = shown.map(({ name, mark, look }) => {
    const sample = marks(
      mark,
      (mark === 'line' ? [0, 18] : [9]).map((at) => [at, 6]),
    );
    return markup`<li><svg class="${look}" width="18" height="12">${sample}</svg>${name}</li>`;
  });
  return markup`<figure><figcaption>${title}</figcaption>
<svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${title}">${columns}${rows}${drawn}
<text x="${(left + right) / 2}" y="${height - 6}">${x.label}</text>
<text transform="translate(11 ${(top + bottom) / 2}) rotate(-90)">${y.label}</text></svg>
<ul class="legend">${legend}</ul></figure>`;
}
