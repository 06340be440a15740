// What the layer of marks holds, for the state on show.
import { computed, signal } from '@preact/signals';
import { inPercent } from '../../../libs/alerts/incidents/ranking.js';
import { readKey } from '../../../libs/history/map/element-keys.js';
import { elementName, keysOf } from '../format.js';
import { element } from '../state/shown.js';
import { changes, marked, overlay, selected } from '../state/view.js';
import { abnormal, linesLike, type Marks } from './marks.js';
import { activeOverlay } from './overlays.js';
import { overloads } from './overloads.js';
import { picture, type Picture } from './picture.js';
import { tripped } from './stages.js';
import { supposedElement } from './suppose.js';
import { lineLooks } from './symbols.js';

/** In a storm, more figures would hide the map. */
const TAGGED_OVERLOADS = 8;

export const hovered = signal<string | undefined>(undefined);

/** The chosen element is shown by its substation; without those, what hangs on one bus by that. */
export function drawnAs(key: string): string {
  const details = element.answer.value;
  if (!details || key !== `${details.kind}:${details.id}` || details.kind === 'line') return key;
  return `bus:${details.leadBus ?? details.buses[0] ?? details.id}`;
}

function tagOf({ buses, lines, within }: Picture, key: string): string {
  const { kind, id } = readKey(key);
  const bus = kind === 'bus' ? buses.get(within.get(key) ?? id) : undefined;
  if (bus?.name) return bus.buses ? bus.name : `${bus.name} (${id})`;
  return (kind === 'line' && lines.get(id)?.name) || elementName(key);
}

const states = computed(() => picture.value && abnormal(picture.value));

export const marks = computed((): Marks | undefined => {
  const drawn = picture.value;
  if (!drawn) return undefined;
  const named = [hovered.value ?? [], selected.value ?? []].flat().map(drawnAs);
  const overloaded = overlay.value === 'state' ? [...overloads.value] : [];
  const tags = new Map(named.map((key) => [key, tagOf(drawn, key)]));
  const figures = overloaded
    .slice(0, TAGGED_OVERLOADS)
    .map(([id, loading]) => [`line:${id}`, loading === null ? 'no solution' : inPercent(loading)]);
  for (const [key, text] of activeOverlay.value?.tags ?? figures)
    if (!tags.has(key)) tags.set(key, text);
  const halos: Marks['halos'] = [
    { keys: keysOf(element.answer.value?.supply ?? {}), colour: 'accent', radius: 3.5 },
    { keys: marked.value, colour: 'accent', radius: 9 },
    { keys: (changes.value ?? []).map(supposedElement), colour: 'whatif', radius: 10 },
    { keys: named, colour: 'accent', radius: 11 },
  ];
  const lines = [
    ...states.value!.lines,
    ...linesLike(
      drawn,
      overloaded.map(([id]) => id),
      lineLooks.overload,
    ),
    ...linesLike(drawn, tripped.value.slice(0, -1).flat(), lineLooks.tripped),
    ...linesLike(drawn, tripped.value.at(-1) ?? [], lineLooks.tripping),
  ];
  return { picture: drawn, buses: states.value!.buses, lines, halos, tags };
});
