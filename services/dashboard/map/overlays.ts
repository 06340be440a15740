// What each overlay says about an element. A class has a size as well as a colour.
import { computed } from '@preact/signals';
import { figure, percent, plural } from '../format.js';
import type { Followed } from '../state/follow.js';
import { overlay, type OverlayName } from '../state/view.js';
import type { Colour } from './palette.js';
import { picture, places, showsSubstations } from './picture.js';
import { flow, report } from './scores.js';

export interface Grade {
  label: string;
  colour: Colour;
  /** Times the usual size. */
  size: number;
}

export interface Overlay {
  grades: Grade[];
  bus?: (id: string) => Grade | undefined;
  line?: (id: string) => Grade | undefined;
  /** Words to put on the map, by the key of an element. */
  tags?: Map<string, string>;
  note?: string;
}

export const overlayInfo: Record<
  OverlayName,
  { title: string; about?: string; source?: Followed<{ seq: number }> }
> = {
  state: { title: 'State' },
  islands: { title: 'Islands', about: 'Each is tagged with its size' },
  betweenness: { title: 'Betweenness', about: 'Shortest paths through a bus', source: report },
  pagerank: { title: 'PageRank', about: 'Times the mean', source: report },
  exposure: {
    title: 'N-1 exposure',
    about: 'Pairs of other buses parted by its loss',
    source: report,
  },
  loading: { title: 'Loading', about: 'Share of the rating', source: flow },
  voltage: { title: 'Voltage', about: 'Per unit', source: flow },
};

const RAMP = [
  { colour: 'ramp3', size: 2.6 },
  { colour: 'ramp2', size: 1.9 },
  { colour: 'ramp1', size: 1.35 },
] as const;

/** Classes that begin at these values, the highest first. */
function scale(floors: number[], grades: Grade[]) {
  const of = (value: number | null | undefined) =>
    typeof value === 'number' ? grades[floors.findIndex((floor) => value >= floor)] : undefined;
  return { grades, of };
}

function belowPeak(values: number[], shares: number[]) {
  const peak = values.reduce((a, b) => Math.max(a, b), 0);
  const floors = peak > 0 ? shares.map((share) => Number((peak * share).toPrecision(2))) : [];
  return scale(
    floors,
    floors.map((floor, i) => ({ ...RAMP[i], label: `${figure(floor)} or more` })),
  );
}

/** Changes only when the islands do, so that other events do not redraw the network. */
const islandsKey = computed(() =>
  JSON.stringify(
    [...(picture.value?.buses.values() ?? [])].filter(
      (bus) => bus.island !== undefined || bus.state,
    ),
  ),
);

function islands(): Overlay {
  const { buses, lines } = picture.peek()!;
  const sizes = new Map<string | undefined, number>();
  const anchors = new Map<string | undefined, string>();
  for (const { id, island, state, buses: members } of buses.values()) {
    if (!members && (state === 'out' || state === 'open')) continue;
    sizes.set(island, (sizes.get(island) ?? 0) + 1);
    if (!anchors.has(island)) anchors.set(island, id);
  }
  const grades: Grade[] = [
    { label: 'Largest island', colour: 'bus', size: 1 },
    { label: 'Other islands', colour: 'ramp2', size: 1.8 },
  ];
  const bus = (id: string) => grades[buses.get(id)?.island === undefined ? 0 : 1];
  const largestFirst = [...sizes].sort((a, b) => b[1] - a[1]);
  return {
    grades,
    bus,
    line(id) {
      const { from, to } = lines.get(id)!;
      return bus(from) === grades[1] && bus(to) === grades[1] ? grades[1] : undefined;
    },
    tags: new Map(
      largestFirst.map(([island, size]) => [
        `bus:${anchors.get(island)}`,
        showsSubstations.value ? plural(size, 'substation') : plural(size, 'bus', 'buses'),
      ]),
    ),
  };
}

/** A substation takes the highest class among its buses. */
function worstOf(gradeOf: (bus: string) => Grade | undefined) {
  return (id: string) =>
    (picture.peek()!.buses.get(id)?.buses ?? [id])
      .flatMap((bus) => gradeOf(bus) ?? [])
      .sort((a, b) => b.size - a.size)
      .at(0);
}

function ranking(name: 'betweenness' | 'pagerank' | 'exposure'): Overlay | undefined {
  if (!report.answer.value) return undefined;
  const { buses, lines } = report.answer.value;
  const field = (
    { betweenness: 'betweenness', pagerank: 'timesMeanRank', exposure: 'partedPairs' } as const
  )[name];
  const values = [...buses.values()].map((bus) => bus[field]);
  const { grades, of } =
    name === 'pagerank'
      ? scale(
          [2.5, 1.75, 1.25],
          RAMP.map((look, i) => ({ ...look, label: `${[2.5, 1.75, 1.25][i]} or more` })),
        )
      : belowPeak(values, [0.5, 0.25, 0.1]);
  return {
    grades,
    bus: worstOf((id) => of(buses.get(id)?.[field])),
    line: name === 'exposure' ? (id) => of(lines.get(id)?.lossPairs) : undefined,
  };
}

function electrical(name: 'loading' | 'voltage'): Overlay | undefined {
  if (!flow.answer.value) return undefined;
  const { buses, lines, violations, unsolved } = flow.answer.value;
  let note = unsolved > 0 ? `No solution in ${plural(unsolved, 'island')}` : undefined;
  if (name === 'loading') {
    const { grades, of } = scale(
      [1, 0.8, 0.5],
      [
        { label: 'Over 100%', colour: 'critical', size: 4 },
        { label: '80 to 100%', colour: 'warning', size: 2.8 },
        { label: '50 to 80%', colour: 'ramp1', size: 1.8 },
      ],
    );
    if ([...lines.values()].every((line) => line.loading === null)) note ??= 'No line has a rating';
    // An overloaded transformer is too short to be seen.
    const tags = new Map(
      violations.flatMap(({ line, value }) => (line ? [[`line:${line}`, percent(value)]] : [])),
    );
    return { grades, note, tags, line: (id) => of(lines.get(id)?.loading) };
  }
  const beyond = violations.filter((violation) => violation.kind === 'voltage');
  const tags = new Map(
    beyond.map(({ bus, value, limit }) => [
      `bus:${bus}`,
      `${value < limit ? '▼' : '▲'} ${value.toFixed(3)}`,
    ]),
  );
  const grades: Grade[] = [
    { label: 'Beyond its limits', colour: 'critical', size: 2.6 },
    { label: 'Below 0.95', colour: 'warning', size: 1.9 },
    { label: 'Above 1.05', colour: 'ramp1', size: 1.35 },
  ];
  const bus = (id: string) => {
    const vm = buses.get(id)?.vm ?? 1;
    return tags.has(`bus:${id}`)
      ? grades[0]
      : vm < 0.95
        ? grades[1]
        : vm > 1.05
          ? grades[2]
          : undefined;
  };
  return { grades, note, tags, bus: worstOf(bus) };
}

export const activeOverlay = computed((): Overlay | undefined => {
  const name = overlay.value;
  if (name === 'state') return undefined;
  if (name === 'islands') return places.value && islandsKey.value ? islands() : undefined;
  return name === 'loading' || name === 'voltage' ? electrical(name) : ranking(name);
});
