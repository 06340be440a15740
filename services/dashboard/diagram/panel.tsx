import { batch, computed, effect } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { SubstationState } from '../../../libs/history/map/schemas.js';
import { layOutSubstation, type Diagram } from '../../../libs/topology/diagram/layout.js';
import { whole } from '../format.js';
import { pixel } from '../map/palette.js';
import { supposedElement } from '../map/suppose.js';
import { Zoom, ZOOM_KEYS, type Zoomable } from '../map/zoom.js';
import { Pending } from '../panels/parts.js';
import { follow } from '../state/follow.js';
import { liveSeq } from '../state/live.js';
import { client } from '../state/session.js';
import { moment, revision } from '../state/shown.js';
import { changes, destination, flip, marked, selected } from '../state/view.js';
import { OneLine, type OneLineProps } from './one-line.js';
import { diagramOf } from './shown.js';
import { DiagramLegend } from './symbols.js';

/** A diagram opens no smaller than its text can be read, and scrolls if it must. */
const SMALLEST_SCALE = 0.8;
const LARGEST_SCALE = 1.5;

const FLOW_NOTES = {
  solved: undefined,
  unenergised: 'No supply',
  'no-solution': 'Flows: no solution',
  'not-monitored': 'Flows are not monitored',
};

const station = follow({
  subject: () => diagramOf.value && { element: diagramOf.value, ...moment.value },
  revision,
  gapMs: 400,
  keep: true,
  ask: (query) => client.value.get<SubstationState>('substation', query || {}),
});

const STATES = ['closed', 'inService', 'energised', 'vm', 'mw', 'mvar', 'loading', 'seq', 'flows'];
/** Changes only with the substation's structure, so that an event does not lay it out again. */
const structure = computed(() =>
  JSON.stringify(station.answer.value, (name, value: unknown) =>
    STATES.includes(name) ? undefined : value,
  ),
);
const diagram = computed(() =>
  structure.value ? layOutSubstation(station.answer.peek()!) : undefined,
);

const halos = computed(() => {
  const all: OneLineProps['halos'] = new Map();
  for (const key of [marked.value, selected.value ?? []].flat()) all.set(key, 'chosen');
  for (const change of changes.value ?? []) all.set(supposedElement(change), 'supposed');
  return all;
});

function choose(key: string, inService: boolean): void {
  if (changes.value) flip(key, inService);
  else selected.value = key;
}

function holds({ nodes, switches, equipment }: SubstationState, key: string): boolean {
  return (
    nodes.some(({ id }) => key === `bus:${id}`) ||
    switches.some(({ id }) => key === `switch:${id}`) ||
    equipment.some(({ terminals }) => terminals.some(({ element }) => element === key))
  );
}

// Choosing something elsewhere on the page must show it: one element in its diagram, more on the map.
let lastOpen = diagramOf.peek();
effect(() => {
  const [keys, open, shown] = [destination.value, diagramOf.value, station.answer.peek()];
  const hasJustOpened = open !== lastOpen;
  lastOpen = open;
  if (!keys || !open || !shown || hasJustOpened || keys.some((key) => holds(shown, key))) return;
  diagramOf.value = keys.length === 1 ? keys[0] : undefined;
});

function backToMap(): void {
  diagramOf.value = undefined;
  requestAnimationFrame(() => document.getElementById('map')?.focus());
}

function Sheet({ shown, drawn }: { shown: SubstationState; drawn: Diagram }) {
  const sheet = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState([0, 0]);
  const [chosen, setChosen] = useState<number | 'whole'>();
  useLayoutEffect(() => {
    const frame = sheet.current!;
    const measure = () => setRoom([frame.offsetWidth, frame.offsetHeight]);
    const sizes = new ResizeObserver(measure);
    sizes.observe(frame);
    measure();
    return () => sizes.disconnect();
  }, []);
  useEffect(() => {
    // What had the focus may have gone with the map, or with the last substation.
    const { activeElement, body } = document;
    const control = (which: string) => sheet.current!.querySelector<SVGElement>(which);
    const first = control('[data-halo]') ?? control('[role=button]');
    const notable = control('[data-halo]') ?? control('.abnormal');
    requestAnimationFrame(() => notable?.scrollIntoView({ block: 'center', inline: 'center' }));
    if (!navigator.userActivation.hasBeenActive) return;
    if (activeElement === body || activeElement?.closest('[hidden]')) first?.focus();
  }, []);
  const fitting = Math.min(room[0] / drawn.width, room[1] / drawn.height, LARGEST_SCALE * pixel());
  const scale = chosen === 'whole' ? fitting : (chosen ?? Math.max(fitting, SMALLEST_SCALE));
  const lens: Zoomable = {
    zoom: (factor) => setChosen(Math.min(4 * pixel(), Math.max(fitting, scale * factor))),
    fit: () => setChosen('whole'),
  };
  return (
    <>
      <div
        id="diagram"
        class="diagram-sheet"
        ref={sheet}
        aria-busy={station.waiting.value}
        onKeyDown={({ key, ctrlKey, metaKey }) => ctrlKey || metaKey || ZOOM_KEYS[key]?.(lens)}
      >
        <OneLine
          {...{ station: shown, diagram: drawn, scale, choose, halos: halos.value }}
          travel={(bus) =>
            batch(() => {
              diagramOf.value = `bus:${bus}`;
              selected.value = undefined;
            })
          }
        />
      </div>
      <Zoom lens={lens} whole="diagram" />
    </>
  );
}

export function DiagramView(): JSX.Element {
  const [shown, drawn] = [station.answer.value, diagram.value];
  const note = shown && FLOW_NOTES[shown.flows];
  return (
    <>
      <div class="map-bar diagram-bar">
        <button onClick={backToMap}>Back to the map</button>
        {shown && <h2>{shown.name}</h2>}
        {shown && (
          <span class={shown.seq === liveSeq.value ? 'muted' : undefined}>
            at event {whole(shown.seq)}
          </span>
        )}
        {note && (
          <span class="warning" role="status">
            {note}
            {shown.reason && `: ${shown.reason}`}
          </span>
        )}
        {changes.value && <span class="hint muted">Click or Enter operates a switch</span>}
      </div>
      <div class="map-frame">
        {shown && drawn ? <Sheet key={shown.id} {...{ shown, drawn }} /> : <Pending of={station} />}
      </div>
      <div class="legend">
        <DiagramLegend />
      </div>
    </>
  );
}
