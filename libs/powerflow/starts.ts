// The first solution of a network: each start in turn, until one leads to it.
import type { Grid } from '../grid/grid.js';
import { RADIANS } from './branch.js';
import { flatten, startUp } from './flat-start.js';
import type { Newton } from './newton.js';
import { placeAtNoLoad } from './no-load-start.js';

/** Where to start, by bus slot: in per unit and radians, or NaN where it is not known. */
export interface Guess {
  vm(bus: number): number;
  va(bus: number): number;
}

/** A root below this voltage is likely to be on the lower branch, so another start is tried. */
export const SUSPECT_VM = 0.5;
/** The longest step that is safe from jumping to that branch, in radians and in shares of a magnitude. */
export const CAREFUL_STEP = 0.3;

export function isSound({ vm }: Newton): boolean {
  for (let node = 0; node < vm.length; node++) if (!(vm[node] >= SUSPECT_VM)) return false;
  return true;
}

export function firstSolve(
  newton: Newton,
  guess: Guess | undefined,
  count: { startupSteps: number },
): boolean {
  const solves = () => newton.converge() && isSound(newton);
  if (guess && placeGuess(newton, guess) && solves()) return true;
  flatten(newton);
  count.startupSteps += startUp(newton);
  if (solves()) return true;
  for (const decoupled of [true, false]) {
    placeAtNoLoad(newton);
    count.startupSteps += 1 + startUp(newton, decoupled);
    if (solves()) return true;
  }
  flatten(newton);
  newton.holdAngles();
  return newton.converge({ longestStep: CAREFUL_STEP });
}

export function storedGuess({ buses }: Grid): Guess {
  return {
    vm: (bus) => buses.number('vm', bus),
    va: (bus) => buses.number('vaDeg', bus) * RADIANS,
  };
}

/** A node that the guess does not know starts as a neighbour does. Returns false if it knows none. */
function placeGuess(newton: Newton, guess: Guess): boolean {
  const { buses, nodeOfBus, start, neighbour, size } = newton.network;
  const { vm, va } = newton;
  const { heldAngles, reference } = newton.network;
  const origin = (heldAngles && guess.va(reference)) || 0;
  const placed: number[] = [];
  vm.fill(0);
  for (let place = 0; place < buses.length; place++) {
    const node = nodeOfBus[place];
    const magnitude = guess.vm(buses[place]);
    if (vm[node] > 0 || !(magnitude > 0)) continue;
    newton.place(node, magnitude, guess.va(buses[place]) - origin || 0);
    placed.push(node);
  }
  for (let next = 0; next < placed.length && placed.length < size; next++) {
    const node = placed[next];
    for (let entry = start[node]; entry < start[node + 1]; entry++) {
      if (vm[neighbour[entry]] > 0) continue;
      newton.place(neighbour[entry], vm[node], va[node]);
      placed.push(neighbour[entry]);
    }
  }
  if (placed.length > 0) newton.holdAngles();
  return placed.length > 0;
}
