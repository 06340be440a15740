// The shapes that say what is abnormal. The map and its legend draw the same paths.
import type { Colour } from './palette.js';

export interface Look {
  label: string;
  colour: Colour;
  /** An SVG path, about 10 across, around the origin. */
  path?: string;
  /** Whether the shape is filled with its colour; otherwise it is hollow. */
  solid?: boolean;
  /** Whether what lies under it shows through. */
  clear?: boolean;
  dash?: number[];
  width?: number;
}

const CROSS = 'M-4-4L4 4M4-4L-4 4';

export const busLooks = {
  out: { label: 'Bus out', colour: 'critical', path: `M-5-5H5V5H-5Z${CROSS}` },
  dark: { label: 'No supply', colour: 'critical', path: 'M-3-3H3V3H-3Z', solid: true },
  'cut-off': { label: 'Cut off', colour: 'warning', path: 'M0-4.5L4.5 3.5H-4.5Z', solid: true },
  'source-out': { label: 'Generator out', colour: 'warning', path: 'M0-6L6 0L0 6L-6 0ZM-3 3L3-3' },
  'load-out': { label: 'Load out', colour: 'critical', path: 'M0 5L5-4H-5Z' },
  switched: {
    label: 'Switched from normal',
    colour: 'warning',
    path: 'M0-6.5A6.5 6.5 0 0 0 0 6.5A6.5 6.5 0 0 0 0-6.5',
    clear: true,
  },
  'inner-out': { label: 'Transformer out', colour: 'critical', path: CROSS },
  open: { label: 'Bus normally out', colour: 'muted', path: 'M-3-3H3V3H-3Z' },
} satisfies Record<string, Look>;

export const lineLooks = {
  /** Of a simulated stage: the present one, and those before it. */
  tripping: { label: 'Trips', colour: 'whatif', path: CROSS, dash: [], width: 5 },
  tripped: { label: 'Has tripped', colour: 'whatif', path: CROSS, dash: [5, 4], width: 2.5 },
  overload: {
    label: 'Overloaded',
    colour: 'critical',
    path: 'M0-4A4 4 0 0 0 0 4A4 4 0 0 0 0-4',
    solid: true,
    dash: [],
    width: 4,
  },
  out: { label: 'Line out', colour: 'critical', path: CROSS, dash: [5, 4], width: 2 },
  closed: { label: 'Tie closed', colour: 'accent', path: 'M-2-4V4M2-4V4', dash: [], width: 2 },
  open: { label: 'Normally open', colour: 'line', dash: [2, 3], width: 1 },
} satisfies Record<string, Look>;
