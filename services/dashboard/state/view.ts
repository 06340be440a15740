// What the page shows. All of it is in the address, so that a link keeps the view.
import { batch, computed, effect, signal } from '@preact/signals';
import { ELEMENT_KEY, readSupposed, SUPPOSED_KEY } from '../../../libs/history/map/element-keys.js';
import { limits } from '../../../libs/grid/limits.js';
import { diagramOf } from '../diagram/shown.js';

export const OVERLAYS = [
  'state',
  'islands',
  'betweenness',
  'pagerank',
  'exposure',
  'loading',
  'voltage',
] as const;
export type OverlayName = (typeof OVERLAYS)[number];

const LINK_DELAY_MS = 200;

/** The name of a view in panels/views.ts. */
export const tab = signal('alarms');
export const overlay = signal<OverlayName>('state');
/** The seq that is looked back at. */
export const at = signal<number | undefined>(undefined);
export const playing = signal(false);
/** The supposed changes; undefined outside what-if mode. */
export const changes = signal<string[] | undefined>(undefined);
/** The element in the inspector. */
export const selected = signal<string | undefined>(undefined);
export const chosenAlert = signal<string | undefined>(undefined);
/** The elements that are picked out on the map. */
export const marked = signal<string[]>([]);
/** x, y and ratio; undefined while the whole map is in view. */
export const camera = signal<number[] | undefined>(undefined);
/** What the map should move to, as soon as it has it. */
export const destination = signal<string[] | undefined>(undefined);

export const mode = computed(() =>
  changes.value ? 'whatif' : at.value === undefined ? 'live' : 'past',
);

export function inspect(key: string): void {
  batch(() => {
    selected.value = key;
    destination.value = [key];
  });
}

export function mark(keys: string[], alert?: string): void {
  batch(() => {
    chosenAlert.value = alert;
    marked.value = keys.slice(0, limits.mapElements);
    destination.value = keys.length > 0 ? marked.value : undefined;
  });
}

export function goLive(): void {
  batch(() => {
    playing.value = false;
    changes.value = at.value = undefined;
  });
}

export function startWhatIf(supposed: string[] = []): void {
  batch(() => {
    playing.value = false;
    changes.value = [...new Set([...(changes.value ?? []), ...supposed])].slice(
      0,
      limits.mapElements,
    );
  });
}

/** Supposes an element switched, or takes that back if it is supposed already. */
export function flip(key: string, inService: boolean): void {
  const others = (changes.value ?? []).filter((change) => {
    const { kind, id } = readSupposed(change);
    return `${kind}:${id}` !== key;
  });
  if (others.length < (changes.value?.length ?? 0)) changes.value = others;
  else startWhatIf([key.replace(':', inService ? '.outage:' : '.restore:')]);
}

function readLink(): void {
  const link = new URLSearchParams(location.hash.slice(1));
  const all = (name: string, shape: RegExp) =>
    link
      .getAll(name)
      .filter((text) => shape.test(text))
      .slice(0, limits.mapElements);
  const numbers = link.get('camera')?.split(',').map(Number);
  batch(() => {
    tab.value = link.get('tab') ?? 'alarms';
    diagramOf.value = all('diagram', ELEMENT_KEY).at(0);
    overlay.value = OVERLAYS.find((name) => name === link.get('overlay')) ?? 'state';
    at.value = all('at', /^\d{1,15}$/)
      .map(Number)
      .at(0);
    changes.value = link.has('whatif') ? all('whatif', SUPPOSED_KEY) : undefined;
    selected.value = all('select', ELEMENT_KEY).at(0);
    chosenAlert.value = link.get('alert') ?? undefined;
    marked.value = all('mark', ELEMENT_KEY);
    const usable = numbers?.length === 3 && numbers.every(Number.isFinite) && numbers[2] > 0;
    camera.value = usable ? numbers : undefined;
  });
}

function writeLink(): string {
  const link = new URLSearchParams();
  const put = (name: string, value: string | number | string[] | undefined | false) => {
    if (value === undefined || value === false) return;
    for (const item of [value].flat()) link.append(name, String(item));
  };
  put('tab', tab.value !== 'alarms' && tab.value);
  put('overlay', overlay.value !== 'state' && overlay.value);
  put('at', at.value);
  put('whatif', changes.value?.length === 0 ? '' : changes.value);
  put('select', selected.value);
  put('diagram', diagramOf.value);
  put('alert', chosenAlert.value);
  put('mark', marked.value);
  put('camera', camera.value?.map((value) => Number(value.toPrecision(5))).join());
  return link.toString().replaceAll('%3A', ':').replaceAll('%2C', ',');
}

readLink();
addEventListener('hashchange', readLink);
effect(() => {
  const hash = writeLink();
  // Browsers refuse a page that rewrites its address at every frame.
  const timer = setTimeout(
    () => history.replaceState(null, '', hash ? `#${hash}` : location.pathname),
    LINK_DELAY_MS,
  );
  return () => clearTimeout(timer);
});
