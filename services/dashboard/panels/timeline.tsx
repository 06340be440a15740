import type { JSX } from 'preact';
import { whole } from '../format.js';
import { liveSeq } from '../state/live.js';
import { eventsPerSecond, playOrPause, step } from '../state/playback.js';
import { at, playing } from '../state/view.js';
import { Choice, Icon } from './parts.js';
import { trendMinutes, Trends } from './trends.js';

const SPEEDS = [1, 2, 5, 20, 100].map((rate): [number, string] => [rate, `${rate}/s`]);
const SPANS: [number, string][] = [
  [5, 'Last 5 min'],
  [60, 'Last hour'],
  [1440, 'Last day'],
  [0, 'Whole log'],
];

export function Timeline(): JSX.Element {
  const newest = liveSeq.value ?? 0;
  const place = at.value ?? newest;
  return (
    <section class="timeline panel" aria-label="Trends and timeline">
      <Trends />
      <div class="transport">
        <button aria-label="One event back" disabled={place === 0} onClick={() => step(-1)}>
          <Icon name="back" />
        </button>
        <button
          aria-label={playing.value ? 'Pause' : 'Play'}
          disabled={newest === 0}
          onClick={playOrPause}
        >
          <Icon name={playing.value ? 'pause' : 'play'} />
        </button>
        <button aria-label="One event on" disabled={place >= newest} onClick={() => step(1)}>
          <Icon name="on" />
        </button>
        <Choice
          label="Events per second"
          value={eventsPerSecond.value}
          options={SPEEDS}
          onChange={(rate) => (eventsPerSecond.value = rate)}
        />
        <input
          type="range"
          aria-label="Event"
          min={0}
          max={newest}
          value={place}
          onInput={(event) => (at.value = event.currentTarget.valueAsNumber)}
        />
        <span class="place">
          Event {whole(place)}
          {at.value !== undefined && ` of ${whole(newest)}`}
        </span>
        <Choice
          label="Span of the trends"
          value={trendMinutes.value}
          options={SPANS}
          onChange={(minutes) => (trendMinutes.value = minutes)}
        />
      </div>
    </section>
  );
}
