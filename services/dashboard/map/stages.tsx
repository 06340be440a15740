// Plays stages of tripped lines over the map, such as those of a cascade.
import { batch, computed, effect, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { diagramOf } from '../diagram/shown.js';
import { keysOf, plural } from '../format.js';
import { Icon } from '../panels/parts.js';
import { calm } from '../state/session.js';
import { at, mark } from '../state/view.js';

const STAGE_MS = 1500;

export interface Stage {
  /** The ids of the lines that trip. */
  lines: string[];
  /** Such as "56 MW unserved". */
  note?: string;
}

const stages = signal<Stage[]>([]);
const reached = signal(0);
const running = signal(false);

/** The lines that have tripped so far, by stage. */
export const tripped = computed(() => stages.value.slice(0, reached.value + 1).map((s) => s.lines));

export function playStages(all: Stage[]): void {
  batch(() => {
    stages.value = all;
    reached.value = 0;
    running.value = !calm.value;
    diagramOf.value = undefined;
    mark(keysOf({ lines: all.flatMap(({ lines }) => lines) }));
  });
}

export const stopStages = (): void => playStages([]);

// The stages are those of one state.
effect(() => {
  void at.value;
  stages.value = [];
});

effect(() => {
  if (!running.value || reached.value + 1 >= stages.value.length) return;
  const timer = setTimeout(() => reached.value++, STAGE_MS);
  return () => clearTimeout(timer);
});

export function StagePlayer(): JSX.Element | null {
  const [count, here] = [stages.value.length, reached.value];
  if (count === 0) return null;
  const { lines, note } = stages.value[here];
  const isPlaying = running.value && here + 1 < count;
  const go = (to: number, run = false) =>
    batch(() => {
      reached.value = Math.max(0, Math.min(count - 1, to));
      running.value = run;
    });
  return (
    <div class="map-extent stage-player" role="group" aria-label="Stages">
      <button aria-label="Previous stage" onClick={() => go(here - 1)}>
        <Icon name="back" />
      </button>
      <button
        aria-label={isPlaying ? 'Pause the stages' : 'Play the stages'}
        onClick={() => go(here + 1 < count ? here : 0, !isPlaying)}
      >
        <Icon name={isPlaying ? 'pause' : 'play'} />
      </button>
      <button aria-label="Next stage" onClick={() => go(here + 1)}>
        <Icon name="on" />
      </button>
      <p role="status">
        <strong>
          Simulated stage {here + 1} of {count}
        </strong>
        : {lines.length > 0 ? plural(lines.length, 'line trips', 'lines trip') : 'the initial loss'}
        {note && `, ${note}`}
      </p>
      <button class="quiet" aria-label="Close the stages" onClick={stopStages}>
        <Icon name="close" />
      </button>
    </div>
  );
}
