import type { Random } from '../graph/random/random.js';

const STARTS = (
  'Alder Amber Ash Barrow Beck Birch Black Bram Bright Brook Cald Carn Cold Corn Crow Dun East ' +
  'Elm Fair Fal Fern Fox Glen Gold Green Hart Haw Hazel High Holm Iron Kel Kings Lang Lark Lin ' +
  'Marl Mill Moor Nether North Oak Otter Pen Raven Red Rush Salt Sand Stan Thorn West Wil Wyn'
).split(' ');
const ENDS = (
  'bourne bridge bury by cliff combe cote croft dale den fell field ford gate ham haven hill ' +
  'hurst ley mere minster mouth ridge shaw stead stow thorpe ton well wick wood worth'
).split(' ');

/** Endless invented names, all different. They are numbered once the combinations run out. */
export function* placeNames(random: Random): Generator<string, never> {
  for (let round = 1; ; round++) {
    const unused = STARTS.flatMap((start) => ENDS.map((end) => start + end));
    while (unused.length > 0) {
      const [name] = unused.splice(random.below(unused.length), 1);
      yield round === 1 ? name : `${name} ${round}`;
    }
  }
}
