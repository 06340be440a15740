import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { DiagramView } from '../diagram/panel.js';
import { diagramOf } from '../diagram/shown.js';
import { duration, plural, whole } from '../format.js';
import { isLive, liveSeq, liveSummary } from '../state/live.js';
import { now } from '../state/session.js';
import { isStale } from '../state/studies.js';
import { at, overlay, OVERLAYS } from '../state/view.js';
import { Legend } from './legend.js';
import { overlayInfo } from './overlays.js';
import { drawing, picture, showsSubstations, type Picture } from './picture.js';
import { MapRenderer } from './renderer.js';
import { StagePlayer } from './stages.js';
import { Zoom, ZOOM_KEYS } from './zoom.js';

const RESTART_MS = 1000;

const KEYS: Record<string, ((map: MapRenderer) => void) | undefined> = {
  ArrowLeft: (map) => map.pan(-1, 0),
  ArrowRight: (map) => map.pan(1, 0),
  ArrowUp: (map) => map.pan(0, 1),
  ArrowDown: (map) => map.pan(0, -1),
  ...ZOOM_KEYS,
};

function MapStatus() {
  const drawn = picture.value;
  const { fault, behindSinceMs } = drawing;
  if (fault.value) return <p class="map-note warning">The map is not current: {fault.value}</p>;
  if (!drawn) return <p class="map-note">Drawing the map…</p>;
  if (isLive.value && isStale(behindSinceMs.value)) {
    return (
      <p class="map-note warning">
        The map is {duration(now.value - behindSinceMs.value!)} behind.
      </p>
    );
  }
  return drawn.partial || drawn.buses.size > 0 ? null : <p class="map-note">The grid is empty.</p>;
}

const drawnBuses = ({ buses }: Picture) =>
  [...buses.values()].reduce((sum, row) => sum + (row.buses?.length ?? 1), 0);

function Extent() {
  const drawn = picture.value;
  if (!drawn?.partial) return null;
  return (
    <p class="map-extent">
      {drawn.buses.size === 0
        ? 'Nothing is out. Search for an element to see its region.'
        : `Affected and searched-for regions: ${whole(drawnBuses(drawn))} of ${whole(liveSummary.value?.buses ?? 0)} buses.`}
      {drawn.omitted > 0 && ` ${plural(drawn.omitted, 'more outage')} found no room.`}
    </p>
  );
}

function DrawnEvent() {
  if (!picture.value) return null;
  const [{ seq }, wanted] = [picture.value, at.value ?? liveSeq.value ?? 0];
  return (
    <p class="map-seq">
      Event {whole(seq)}
      {seq < wanted && ` of ${whole(wanted)}`}
    </p>
  );
}

function Description() {
  const { buses, lines, seq } = picture.value ?? {};
  return (
    <span id="map-description" hidden>
      {buses &&
        lines &&
        `${buses.size} ${showsSubstations.value ? 'substations' : 'buses'} and ${lines.size} lines at event ${seq}.`}{' '}
      Arrow keys pan; plus and minus zoom. Search reaches every element.
    </span>
  );
}

export function MapPanel(): JSX.Element {
  const container = useRef<HTMLDivElement>(null);
  const [map, setMap] = useState<MapRenderer | 'impossible'>();
  const [lostContexts, setLostContexts] = useState(0);
  useEffect(() => {
    try {
      const renderer = new MapRenderer(container.current!);
      setMap(renderer);
      // A graphics driver may reset under a page that is left open for months.
      const restart = () => setTimeout(() => setLostContexts(lostContexts + 1), RESTART_MS);
      container.current!.addEventListener('webglcontextlost', restart, {
        capture: true,
        once: true,
      });
      return () => renderer.stop();
    } catch {
      return setMap('impossible');
    }
  }, [lostContexts]);
  const press = (key: string) => map instanceof MapRenderer && KEYS[key]?.(map);

  return (
    <section class="map panel" aria-label={diagramOf.value ? 'Substation' : 'Network map'}>
      {diagramOf.value && <DiagramView />}
      <div class="map-view" hidden={diagramOf.value !== undefined}>
        <div class="map-bar" role="group" aria-label="Overlay">
          {OVERLAYS.map((name) => (
            <button
              key={name}
              aria-pressed={overlay.value === name}
              onClick={() => (overlay.value = name)}
            >
              {overlayInfo[name].title}
            </button>
          ))}
        </div>
        <StagePlayer />
        <Extent />
        <div class="map-frame">
          <div
            id="map"
            ref={container}
            role="application"
            aria-label="Map"
            aria-describedby="map-description"
            tabIndex={0}
            onKeyDown={(event) => {
              if (!KEYS[event.key] || event.ctrlKey || event.metaKey) return;
              event.preventDefault();
              press(event.key);
            }}
          />
          <Description />
          <DrawnEvent />
          {map === 'impossible' ? (
            <p class="map-note warning">The map needs WebGL, which this browser lacks.</p>
          ) : (
            <MapStatus />
          )}
          <Zoom lens={map instanceof MapRenderer ? map : undefined} whole="map" />
        </div>
        <Legend />
      </div>
    </section>
  );
}
