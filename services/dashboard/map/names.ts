// An id in a substation model means nothing to an operator, so the page asks for the names it shows.
import { effect, signal } from '@preact/signals';
import { limits } from '../../../libs/grid/limits.js';
import { readKey } from '../../../libs/history/map/element-keys.js';
import type { Matches, Named } from '../../../libs/history/map/schemas.js';
import { capital, elementName } from '../format.js';
import { epoch } from '../state/live.js';
import { client } from '../state/session.js';
import { at } from '../state/view.js';
import { picture, showsSubstations } from './picture.js';

const RETRY_MS = 5000;

/** Null for an element that the monitor does not know. */
const names = signal(new Map<string, Named | null>());
const asked = new Set<string>();
const wanted = new Set<string>();

effect(() => {
  void epoch.value;
  asked.clear();
  names.value = new Map();
});

/** Once it resolves, these go by their names. */
export async function fetchNames(keys: string[]): Promise<void> {
  const missing = showsSubstations.value ? keys.filter((key) => !names.value.has(key)) : [];
  while (missing.length > 0) {
    const elements = missing.splice(0, limits.mapElements);
    const { matches } = await client.value.get<Matches>('names', { elements, seq: at.value });
    const all = new Map(names.value);
    for (const key of elements) all.set(key, null);
    for (const match of matches) all.set(`${match.kind}:${match.id}`, match);
    names.value = all;
  }
}

/** One request serves all that a render has asked for. */
function fetchWanted(): void {
  const keys = [...wanted];
  wanted.clear();
  fetchNames(keys).catch(() =>
    setTimeout(() => keys.forEach((key) => asked.delete(key)), RETRY_MS),
  );
}

function lookUp(key: string): Named | null | undefined {
  if (showsSubstations.value && !asked.has(key)) {
    asked.add(key);
    if (wanted.add(key).size === 1) setTimeout(fetchWanted);
  }
  return names.value.get(key);
}

/** "Breaker Q2". It goes by its id until the name has come, or if it has none. */
export function titleOf(key: string): string {
  const title = lookUp(key)?.title;
  return title ? capital(title) : elementName(key);
}

/** Without substations: the names of a line's buses, if they have any. */
export function endsOf(key: string): string | undefined {
  const { kind, id } = readKey(key);
  const drawn = picture.value;
  const line = kind === 'line' && !showsSubstations.value && drawn?.lines.get(id);
  if (!line) return undefined;
  const [from, to] = [line.from, line.to].map((bus) => drawn!.buses.get(bus)?.name);
  return from && to ? `${from} to ${to}` : undefined;
}

export const placeOf = (key: string): string | undefined => lookUp(key)?.place ?? endsOf(key);

/** "Breaker Q2 (Ashby 400 kV)". */
export function nameOf(key: string): string {
  const place = lookUp(key)?.place;
  return place ? `${titleOf(key)} (${place})` : titleOf(key);
}
