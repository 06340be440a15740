import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { limits } from '../../../libs/grid/limits.js';
import { duration, whole } from '../format.js';
import { AsOf } from '../panels/as-of.js';
import { now } from '../state/session.js';
import { isStale, studies } from '../state/studies.js';
import { mode, overlay } from '../state/view.js';
import { activeOverlay, overlayInfo } from './overlays.js';
import { isUnsolved, overloads } from './overloads.js';
import { picture, showsSubstations } from './picture.js';
import { busLooks, lineLooks, type Look } from './symbols.js';

function Sample({ look: { colour, path, solid, dash, width } }: { look: Look }) {
  const ink = `var(--${colour})`;
  return (
    <svg viewBox="-13 -7 26 14" aria-hidden="true" style={{ stroke: ink }}>
      {dash && <path d="M-13 0H13" stroke-width={width} stroke-dasharray={dash.join(' ')} />}
      {path && <path d={path} stroke-width="1.6" style={{ fill: solid ? ink : 'var(--map)' }} />}
    </svg>
  );
}

function OverlayKey() {
  const { title, about, source } = overlayInfo[overlay.value];
  const active = activeOverlay.value;
  const seq = source?.answer.value?.seq;
  const behindSinceMs = source?.behindSinceMs.value;
  return (
    <ul aria-label={`Legend of ${title}`}>
      <li>
        <strong>{title}</strong> {about}
      </li>
      {active?.grades.map(({ label, colour, size }) => (
        <li key={label}>
          <svg viewBox="-13 -7 26 14" aria-hidden="true" style={{ fill: `var(--${colour})` }}>
            {active.bus ? (
              <circle r={2.4 * size} />
            ) : (
              <rect x="-12" y={-0.7 * size} width="24" height={1.4 * size} />
            )}
          </svg>
          {label}
        </li>
      ))}
      {active?.note && <li class="warning">{active.note}</li>}
      {source?.fault.value && <li class="warning">Not available: {source.fault.value}</li>}
      {source?.waiting.value && <li>Studying…</li>}
      <li>
        <AsOf seq={seq} />
      </li>
      {isStale(behindSinceMs) && (
        <li class="warning">Stale for {duration(now.value - behindSinceMs!)}</li>
      )}
    </ul>
  );
}

/** An empty map must not pass for a healthy one. */
function OverloadKey() {
  const flow = studies.answer.value?.find(({ study }) => study === 'flow');
  const isLive = mode.value === 'live';
  const unmarked = isLive ? (flow?.overloads ?? 0) - overloads.value.size : 0;
  let caveat = isUnsolved.value ? 'no solution' : undefined;
  if (flow?.state === 'not-monitored') caveat = 'not monitored';
  else if (!flow || (isLive && flow.failed)) caveat = 'not known';
  return (
    <li>
      <Sample look={lineLooks.overload} />
      {lineLooks.overload.label}
      {caveat && <span class="chip warning">{caveat}</span>}
      {overloads.value.size >= limits.flowNotices && unmarked > 0 && (
        <span class="chip warning">{whole(unmarked)} more not marked</span>
      )}
      {isLive && !caveat && <AsOf seq={flow?.seq} />}
    </li>
  );
}

const SUBSTATION_LOOKS = [busLooks['inner-out'], busLooks.switched];
/** Few grids have loads as elements, and the legend is long enough. */
const hasLoadOut = computed(() =>
  [...(picture.value?.buses.values() ?? [])].some((b) => b.loadOut),
);

const LOOKS = [
  lineLooks.out,
  busLooks.out,
  busLooks.dark,
  busLooks['cut-off'],
  busLooks['source-out'],
  lineLooks.closed,
  lineLooks.open,
];

export function Legend(): JSX.Element {
  const looks = [...LOOKS, ...(showsSubstations.value ? SUBSTATION_LOOKS : [])];
  if (hasLoadOut.value) looks.push(busLooks['load-out']);
  return (
    <div class="legend">
      {overlay.value !== 'state' && <OverlayKey />}
      <ul aria-label="Legend of states">
        {overlay.value === 'state' && <OverloadKey />}
        {looks.map((look) => (
          <li key={look.label}>
            <Sample look={look} />
            {look.label}
          </li>
        ))}
      </ul>
    </div>
  );
}
