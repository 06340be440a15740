// The page's copy of the map, kept current by asking for what has changed.
import { computed, signal } from '@preact/signals';
import type { MapBus, MapLine, MapUpdate } from '../../../libs/history/map/schemas.js';
import { limits } from '../../../libs/grid/limits.js';
import { keysOf } from '../format.js';
import { follow } from '../state/follow.js';
import { liveSummary } from '../state/live.js';
import { client } from '../state/session.js';
import { moment, revision } from '../state/shown.js';
import { marked, selected } from '../state/view.js';
import type { LayoutTask } from './layout.js';
import type { Points } from './stress.js';

export interface Place {
  x: number;
  y: number;
}

export interface Picture extends Pick<
  MapUpdate,
  'seq' | 'name' | 'version' | 'partial' | 'omitted'
> {
  buses: Map<string, MapBus>;
  lines: Map<string, MapLine>;
  /** The same object for as long as only states change. */
  places: Map<string, Place>;
  /** The substation that holds each bus or inner line, by key. Empty on a map of buses. */
  within: Map<string, string>;
  /** Buses that were fitted in since the last whole layout. */
  latecomers: number;
}

const FOCUSED_MARKS = 4;

export const picture = signal<Picture | undefined>(undefined);
export const places = computed(() => picture.value?.places);

export const showsSubstations = computed(() => (picture.value?.within.size ?? 0) > 0);

export const isLarge = computed(() => (liveSummary.value?.buses ?? 0) > limits.mapBuses);
/** What a map of a large grid must hold besides the outages. */
export const focus = computed(() =>
  isLarge.value ? [selected.value ?? [], marked.value.slice(0, FOCUSED_MARKS)].flat() : [],
);

function inThread(task: LayoutTask): Promise<Points> {
  const thread = new Worker(new URL('layout-thread.js', import.meta.url), { type: 'module' });
  return new Promise<Points>((resolve, reject) => {
    thread.onmessage = ({ data }: MessageEvent<Points>) => resolve(data);
    thread.onerror = () => reject(new Error('the layout failed'));
    thread.postMessage(task);
  }).finally(() => thread.terminate());
}

const isLocated = (bus: MapBus): bus is MapBus & Place =>
  bus.x !== undefined && bus.y !== undefined;

async function arrange({ buses, lines, places, latecomers }: Picture) {
  const rows = [...buses.values()];
  const geographic = 2 * rows.filter(isLocated).length > rows.length;
  latecomers += rows.filter(({ id }) => !places.has(id)).length;
  const afresh = 4 * latecomers > rows.length;
  const known = rows.map((bus) =>
    geographic && isLocated(bus) ? bus : afresh || geographic ? undefined : places.get(bus.id),
  );
  const index = new Map(rows.map(({ id }, row) => [id, row]));
  const task = {
    x: Float64Array.from(known, (place) => place?.x ?? NaN),
    y: Float64Array.from(known, (place) => place?.y ?? NaN),
    ends: Int32Array.from(
      [...lines.values()].flatMap((l) => [index.get(l.from)!, index.get(l.to)!]),
    ),
  };
  const { x, y } = known.includes(undefined) ? await inThread(task) : task;
  return {
    places: new Map(rows.map(({ id }, row) => [id, { x: x[row], y: y[row] }])),
    latecomers: afresh ? 0 : latecomers,
  };
}

/** Returns the new rows, and whether any of `fields` differs among them. */
function patch<Row extends { id: string }>(
  old: Map<string, Row> | undefined,
  { changed, gone, reset }: { changed: Row[]; gone: string[]; reset: boolean },
  fields: (keyof Row)[],
): [Map<string, Row>, boolean] {
  const rows = new Map(reset ? [] : old);
  for (const id of gone) rows.delete(id);
  for (const row of changed) rows.set(row.id, row);
  const differs = (row: Row) => fields.some((field) => old?.get(row.id)?.[field] !== row[field]);
  return [rows, rows.size !== old?.size || changed.some(differs)];
}

async function apply(update: MapUpdate, old: Picture | undefined): Promise<Picture> {
  const { seq, name, version, partial, omitted, reset } = update;
  const [buses, busesReshaped] = patch(
    old?.buses,
    { changed: update.buses, gone: update.busesGone, reset },
    ['id', 'name', 'x', 'y', 'kv'],
  );
  const [lines, linesReshaped] = patch(
    old?.lines,
    { changed: update.lines, gone: update.linesGone, reset },
    ['from', 'to'],
  );
  const { places = new Map<string, Place>(), latecomers = 0 } = (old?.name === name && old) || {};
  const within = new Map<string, string>();
  for (const row of buses.values()) for (const key of keysOf(row)) within.set(key, row.id);
  const next = { seq, name, version, partial, omitted, buses, lines, within, places, latecomers };
  const reshaped = busesReshaped || linesReshaped || places !== old?.places;
  return reshaped ? { ...next, ...(await arrange(next)) } : next;
}

export const drawing = follow({
  subject: () => ({ ...moment.value, focus: focus.value }),
  revision,
  gapMs: 400,
  keep: true,
  async ask(query) {
    const old = picture.value;
    const update = await client.value.get<MapUpdate>('map', { ...query, since: old?.version });
    picture.value = await apply(update, old);
  },
});
