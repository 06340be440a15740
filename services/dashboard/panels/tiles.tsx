import type { ComponentChildren, JSX } from 'preact';
import type { Alert, Summary } from '../../../libs/alerts/schemas.js';
import { duration, megawatts, percent, plural, whole } from '../format.js';
import { unacknowledged } from '../state/alarms.js';
import { waiting } from '../state/incidents.js';
import { confirmedMs, isLive, liveAlerts } from '../state/live.js';
import { now } from '../state/session.js';
import { past, summary, whatIf } from '../state/shown.js';
import { isBehind, isStale, studies, studyName, type Freshness } from '../state/studies.js';
import { at, mode } from '../state/view.js';
import { Severity } from './parts.js';

interface Measure {
  label: string;
  value: (summary: Summary) => string;
  detail: (summary: Summary) => string;
  /** The alerts that give the tile its colour. */
  kind?: Alert['kind'];
}

const MEASURES: Measure[] = [
  {
    label: 'Islands',
    value: (s) => whole(s.islands),
    detail: (s) => `largest ${plural(s.largestIsland, 'bus', 'buses')}`,
    kind: 'islanding',
  },
  {
    label: 'Unserved load',
    value: (s) => megawatts(s.unservedMw),
    detail: (s) =>
      s.unservedMw > 0
        ? 'without supply'
        : s.generators > 0
          ? 'all load is served'
          : 'no generators known',
    kind: 'supply-loss',
  },
  {
    label: 'Connectivity loss',
    value: (s) => percent(s.connectivityLoss),
    detail: () => 'of normal bus pairs',
    kind: 'connectivity-loss',
  },
  {
    label: 'Elements out',
    value: (s) => whole(s.outages),
    detail: (s) => (s.outages > 0 ? `the grid is at N-${s.outages}` : 'no outages'),
  },
];

function worst(alerts: Alert[]): Alert['severity'] | undefined {
  return (['critical', 'warning', 'info'] as const).find((level) =>
    alerts.some((a) => a.severity === level),
  );
}

function Age({ live }: { live: boolean }) {
  if (!live) return <span class="age">{mode.value === 'past' ? 'past' : 'what-if'}</span>;
  if (confirmedMs.value === undefined) return null;
  const age = duration(now.value - confirmedMs.value);
  return isLive.value ? (
    <span class="age" title="Since the monitor last confirmed it">
      {age}
      <span class="ago"> ago</span>
    </span>
  ) : (
    <span class="age old">{age} old</span>
  );
}

function Tile(props: {
  label: string;
  level?: Alert['severity'];
  live: boolean;
  value: string;
  children: ComponentChildren;
}) {
  const { label, level, live, value, children } = props;
  return (
    <div class="tile panel" role="group" aria-label={label} data-level={level}>
      <h2>{label}</h2>
      <Age live={live} />
      <p class="value">
        {value}
        {level && <Severity level={level} />}
      </p>
      <p class="detail">{children}</p>
    </div>
  );
}

const STATE_WORDS: Partial<Record<Freshness['state'], string>> = {
  failed: 'failed',
  starting: 'starting',
  partial: 'incomplete',
  'no-solution': 'no solution',
  'not-monitored': 'not monitored',
};

function progress(one: Freshness): string {
  if (!isLive.value) return 'unknown';
  const place = `${isStale(one.behindSinceMs) ? 'stale at' : 'at event'} ${whole(one.seq)}`;
  return STATE_WORDS[one.state] ?? (isBehind(one) ? place : 'current');
}

/** Those that stand in the state on show. */
function standingAlerts(): Alert[] {
  const base = at.value === undefined ? liveAlerts.value : (past.answer.value?.alerts ?? []);
  const all = [...base, ...(whatIf.answer.value?.alerts ?? [])];
  const newest = new Map(all.map((alert) => [alert.id, alert]));
  return [...newest.values()].filter((alert) => alert.state !== 'cleared');
}

/** The value and the detail of the tile of overloads. */
function overloadWords(standing: Alert[]): [string, string] {
  const flow = studies.answer.value?.find(({ study }) => study === 'flow');
  if (flow === undefined) return ['–', 'not known'];
  if (flow.state === 'not-monitored') return ['–', 'not monitored'];
  if (mode.value === 'whatif') return ['–', 'see the what-if'];
  const live = mode.value === 'live';
  if (live && (flow.state === 'failed' || flow.state === 'starting')) return ['–', flow.state];
  const loadings = standing.flatMap((a) =>
    a.kind === 'overload' && !a.held ? (a.loading ?? []) : [],
  );
  const count = live ? flow.overloads : loadings.length;
  const when = live && isBehind(flow) ? ` at event ${whole(flow.seq)}` : '';
  const unsolved =
    (live && flow.state === 'no-solution') ||
    standing.some((a) => a.kind === 'no-solution' && a.severity === 'critical');
  if (unsolved) return [count > 0 ? `${whole(count)}+` : '–', `no solution${when}`];
  if (flow.maxLoading === undefined && count === 0) return ['–', 'not monitored: no ratings'];
  const highest = live ? flow.maxLoading! : Math.max(0, ...loadings);
  return [whole(count), highest > 0 ? `highest ${percent(highest)}${when}` : 'no alarm stood'];
}

function OverloadTile({ standing }: { standing: Alert[] }) {
  const [value, detail] = overloadWords(standing);
  const alerts = mode.value === 'whatif' ? [] : standing.filter((a) => a.kind === 'overload');
  return (
    <Tile label="Overloads" live={mode.value === 'live'} level={worst(alerts)} value={value}>
      {detail}
    </Tile>
  );
}

function StudyTile() {
  return (
    <div class="tile panel studies" role="group" aria-label="Studies">
      <h2>Studies</h2>
      <ul>
        {studies.answer.value?.map((one) => (
          <li
            key={one.study}
            class={
              isStale(one.behindSinceMs) || one.state === 'no-solution' ? 'warning' : undefined
            }
          >
            <span>{studyName(one.study)}</span>
            {progress(one)}
          </li>
        ))}
        {studies.fault.value && <li class="warning">unknown</li>}
      </ul>
    </div>
  );
}

export function Tiles(): JSX.Element {
  const shown = summary.value;
  const before = whatIf.answer.value?.before;
  const standing = standingAlerts();
  const { standing: open, cleared } = waiting.value;
  const urgent = unacknowledged.value.filter((alert) => alert.state !== 'cleared');
  return (
    <section class="tiles" aria-label="At a glance">
      {MEASURES.map(({ label, value, detail, kind }) => (
        <Tile
          key={label}
          label={label}
          live={mode.value === 'live'}
          level={worst(standing.filter((a) => a.kind === kind))}
          value={shown ? value(shown) : '–'}
        >
          {before && shown
            ? value(before) === value(shown)
              ? 'unchanged'
              : `before: ${value(before)}`
            : shown && detail(shown)}
        </Tile>
      ))}
      <OverloadTile standing={standing} />
      <Tile
        label="Unacknowledged"
        live
        level={worst(urgent)}
        value={confirmedMs.value === undefined ? '–' : whole(open)}
      >
        {mode.value === 'live' ? `incident${open === 1 ? '' : 's'}` : 'live'}
        {cleared > 0 && `, and ${whole(cleared)} cleared`}
      </Tile>
      <StudyTile />
    </section>
  );
}
