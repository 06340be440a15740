import { computed } from '@preact/signals';
import { theme } from '../state/session.js';

const NAMES = [
  'map',
  'text',
  'muted',
  'bus',
  'line',
  'faint',
  'critical',
  'warning',
  'accent',
  'whatif',
  'ramp1',
  'ramp2',
  'ramp3',
] as const;
export type Colour = (typeof NAMES)[number];

/** The style sheet's colours, for what is drawn on a canvas. */
export const palette = computed(() => {
  void theme.value;
  const style = getComputedStyle(document.documentElement);
  const colours = NAMES.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]);
  return Object.fromEntries(colours) as Record<Colour, string>;
});

/** Pixels grow with the text, which grows with the screen. */
export const pixel = (): number =>
  parseFloat(getComputedStyle(document.documentElement).fontSize) / 14;
