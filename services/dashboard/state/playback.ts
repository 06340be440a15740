import { effect, signal } from '@preact/signals';
import { drawing } from '../map/picture.js';
import { liveSeq } from './live.js';
import { past } from './shown.js';
import { at, playing } from './view.js';

const SHORTEST_FRAME_MS = 200;
/** Play from the present starts this many events back. */
const REWIND_EVENTS = 100;

export const eventsPerSecond = signal(2);

export function step(by: number): void {
  const newest = liveSeq.value ?? 0;
  at.value = Math.max(0, Math.min(newest, (at.value ?? newest) + by));
}

export function playOrPause(): void {
  if (!playing.value && (at.value ?? Infinity) >= (liveSeq.value ?? 0)) step(-REWIND_EVENTS);
  playing.value = !playing.value;
}

// Each frame waits for the last, so a slow monitor slows the playback and is never swamped.
effect(() => {
  if (!playing.value || at.value === undefined || past.waiting.value || drawing.waiting.value)
    return;
  if (at.value >= (liveSeq.peek() ?? 0)) return void (playing.value = false);
  const frameMs = Math.max(SHORTEST_FRAME_MS, 1000 / eventsPerSecond.value);
  const events = Math.round((eventsPerSecond.value * frameMs) / 1000);
  const timer = setTimeout(() => step(events), frameMs);
  return () => clearTimeout(timer);
});
