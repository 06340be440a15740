// The switching arrangements of one voltage level.
import type { Random } from '../../graph/random/random.js';
import type { VoltageLevel } from './voltage-level.js';

/** Builds the switchgear for some circuits, and returns the node on which each hangs. */
type Arrangement = (level: VoltageLevel, circuits: number) => string[];

const each = <T>(length: number, make: (index: number) => T) =>
  Array.from({ length }, (_, index) => make(index));

const single: Arrangement = (level, circuits) => {
  const busbar = level.busbar();
  return each(circuits, () => level.breaker([busbar]));
};

/** The circuits alternate between two coupled busbars. */
const double: Arrangement = (level, circuits) => {
  const busbars = [level.busbar(), level.busbar()];
  level.breaker([busbars[0]], busbars[1], ' coupler');
  return each(circuits, (index) => level.breaker(index % 2 ? busbars.toReversed() : busbars));
};

/** One corner is a busbar section, so that the bus keeps its id. */
const ring: Arrangement = (level, circuits) => {
  const first = level.busbar();
  const corners = [first];
  while (corners.length < Math.max(2, circuits)) corners.push(level.breaker([corners.at(-1)!]));
  level.breaker([corners.at(-1)!], first);
  return each(circuits, (index) => level.circuitDisconnector(corners[index]));
};

/** Two circuits share three breakers. Parallel circuits come in a row, and go to different diameters. */
const breakerAndAHalf: Arrangement = (level, circuits) => {
  const [upper, lower] = [level.busbar(), level.busbar()];
  const diameters = Math.max(1, Math.ceil(circuits / 2));
  const taps: string[] = [];
  for (let diameter = 0; diameter < diameters; diameter++) {
    let end = upper;
    for (let circuit = diameter; circuit < circuits; circuit += diameters) {
      end = level.breaker([end]);
      taps[circuit] = level.circuitDisconnector(end);
    }
    level.breaker([end], lower);
  }
  return taps;
};

export const ARRANGEMENTS = { single, double, ring, 'breaker-and-a-half': breakerAndAHalf };

export type Layout = keyof typeof ARRANGEMENTS;

export const LAYOUTS = Object.keys(ARRANGEMENTS) as Layout[];

/** The higher the voltage and the more circuits, the more redundancy. `kv` is 0 if unknown. */
export function usualLayout(kv: number, circuits: number, random: Random): Layout {
  if (circuits < 3) return 'single';
  if (kv > 0 && kv < 60) return circuits > 6 && random.chance(0.5) ? 'double' : 'single';
  const extraHigh = kv >= 300;
  if (circuits <= 4) return random.chance(extraHigh ? 0.8 : 0.3) ? 'ring' : 'single';
  if (circuits <= 6 && random.chance(0.25)) return 'ring';
  return random.chance(extraHigh ? 0.65 : 0.15) ? 'breaker-and-a-half' : 'double';
}
