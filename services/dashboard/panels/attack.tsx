import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { messageOf } from '../../../libs/grid/errors.js';
import type { AttackResult } from '../../../libs/research/attack/schemas.js';
import { lossLevels, strategies, type Strategy } from '../../../libs/research/attack/strategies.js';
import { capital, keysOf, percent, whole } from '../format.js';
import { liveSummary } from '../state/live.js';
import { client } from '../state/session.js';
import { at, mark } from '../state/view.js';
import { ExportCsv } from './export.js';

/** Up to this size all four curves take seconds, so they are drawn unasked. */
const SMALL_BUSES = 1000;
const RANDOM_RUNS = 10;
const TICKS = [0, 0.25, 0.5, 0.75, 1];
const DASHES = { random: '2 4', degree: '8 4', betweenness: '10 3 2 3', cascading: undefined };
const [LEFT, TOP, WIDTH, HEIGHT] = [44, 10, 300, 160];

type Curve = AttackResult & { seq: number };

const curves = signal<Partial<Record<Strategy, Curve>>>({});
const running = signal<Strategy | undefined>(undefined);
const fault = signal<string | undefined>(undefined);
/** Of the last run. The gateway stops a study whose request is dropped. */
let request: AbortController | undefined;

/** One after another, since a gateway has few threads for long studies; all on the same moment. */
async function run(wanted: readonly Strategy[]): Promise<void> {
  const { signal } = (request = new AbortController());
  let seq = at.value;
  fault.value = undefined;
  if (wanted.length > 1) curves.value = {};
  try {
    for (const strategy of wanted) {
      running.value = strategy;
      const runs = strategy === 'random' ? RANDOM_RUNS : undefined;
      const curve = await client.value.study<AttackResult>(
        'attack',
        { strategy, seq, runs },
        signal,
      );
      seq = curve.seq;
      curves.value = { ...curves.value, [strategy]: curve };
    }
  } catch (error) {
    if (!signal.aborted) fault.value = messageOf(error);
  }
  running.value = undefined;
}

function Chart({ drawn }: { drawn: Curve[] }) {
  // The targeted curves all rise early, so the axis ends soon after the slowest reaches 90%.
  const reach = Math.max(0.05, ...drawn.map((curve) => curve.removedFor['0.9'] ?? 1));
  const span = [0.1, 0.2, 0.4, 0.6, 0.8].find((end) => end >= reach) ?? 1;
  const x = (removed: number) => LEFT + (WIDTH * removed) / span;
  const y = (loss: number) => TOP + HEIGHT * (1 - loss);
  return (
    <svg
      class="curves"
      viewBox="0 0 360 208"
      role="img"
      aria-label="Connectivity loss against the share of buses removed"
    >
      {TICKS.map((tick) => (
        <g key={tick}>
          <path class="rule" d={`M${LEFT} ${y(tick)}h${WIDTH}`} />
          <text x={LEFT - 6} y={y(tick) + 4} text-anchor="end">
            {percent(tick)}
          </text>
          <text x={x(tick * span)} y={y(0) + 15} text-anchor="middle">
            {percent(tick * span)}
          </text>
        </g>
      ))}
      <text x={x(span / 2)} y={y(0) + 32} text-anchor="middle">
        buses removed
      </text>
      {drawn.map(({ strategy, curve }) => (
        <polyline
          key={strategy}
          class={strategy}
          stroke-dasharray={DASHES[strategy]}
          points={curve
            .filter(({ removed }) => removed <= span)
            .map(({ removed, loss }) => `${x(removed)},${y(loss)}`)
            .join(' ')}
        />
      ))}
    </svg>
  );
}

function StrategyRow({ strategy }: { strategy: Strategy }) {
  const curve = curves.value[strategy];
  const targets = keysOf({ buses: curve?.steps.map((step) => step.bus) });
  return (
    <tr>
      <th scope="row">
        <svg class="curves sample" viewBox="0 0 26 8" aria-hidden="true">
          <polyline class={strategy} points="0,4 26,4" stroke-dasharray={DASHES[strategy]} />
        </svg>
        {curve ? (
          <button class="link" title="Show its first targets" onClick={() => mark(targets)}>
            {capital(strategy)}
          </button>
        ) : (
          capital(strategy)
        )}
      </th>
      {curve ? (
        lossLevels.map((level) => (
          <td key={level}>
            {curve.removedFor[level] === null ? '–' : percent(curve.removedFor[level])}
          </td>
        ))
      ) : (
        <td colSpan={lossLevels.length}>
          {running.value === strategy ? (
            'Working…'
          ) : (
            <button
              aria-label={`Run ${strategy}`}
              disabled={running.value !== undefined}
              onClick={() => void run([strategy])}
            >
              Run
            </button>
          )}
        </td>
      )}
    </tr>
  );
}

export function Attack(): JSX.Element {
  const drawn = Object.values(curves.value);
  const small = (liveSummary.value?.buses ?? Infinity) <= SMALL_BUSES;
  useEffect(() => {
    if (small && drawn.length === 0 && !running.value) void run(strategies);
  }, [small]);
  const seqs = [...new Set(drawn.map((curve) => whole(curve.seq)))];
  return (
    <>
      <div class="toolbar">
        <span class="muted">
          Connectivity loss
          {seqs.length > 0 ? `, from event ${seqs.join(', ')}` : !running.value && ': not run yet'}
        </span>
        {running.value === undefined ? (
          <button onClick={() => void run(strategies)}>Run all</button>
        ) : (
          <button onClick={() => request?.abort()}>Cancel</button>
        )}
        <ExportCsv
          name="attack curves"
          rows={() => [
            ['Strategy', 'Event', 'Share removed', 'Connectivity loss'],
            ...drawn.flatMap(({ strategy, seq, curve }) =>
              curve.map(({ removed, loss }) => [strategy, seq, removed, loss]),
            ),
          ]}
        />
      </div>
      <div class="scroll">
        {fault.value && (
          <p class="empty warning" role="alert">
            {fault.value}
          </p>
        )}
        <Chart drawn={drawn} />
        <table>
          <thead>
            <tr>
              <th>Buses removed to lose</th>
              {lossLevels.map((level) => (
                <th key={level}>{percent(Number(level))}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {strategies.map((strategy) => (
              <StrategyRow key={strategy} strategy={strategy} />
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}
