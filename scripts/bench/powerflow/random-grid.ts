import { Grid } from '../../../libs/grid/grid.js';
import { Random } from '../../../libs/graph/random/random.js';

/** A small meshed grid with a little of everything in the model. `ties` is the share without impedance. */
export function randomGrid(seed: number, size: number, ties = 0): Grid {
  const random = new Random(seed);
  const between = (low: number, high: number) => Number(random.between(low, high).toFixed(3));
  const grid = new Grid();
  grid.attributes.baseMva = random.pick([50, 100]);
  // Numbered with gaps, and not in order.
  const id = (bus: number) => String(1 + ((37 * bus) % 1009));
  for (let bus = 0; bus < size; bus++) {
    const generates = bus === 0 || bus % 4 === 2;
    grid.addBus(id(bus), {
      busType: bus === 0 ? 'reference' : generates && random.chance(0.8) ? 'pv' : 'pq',
      loadMw: between(0, 14),
      loadMvar: between(-1, 6),
      minVm: 0.97,
      maxVm: 1.05,
      ...(random.chance(0.2) && { shuntMw: between(0, 1), shuntMvar: between(-3, 6) }),
    });
    const vm = between(1, 1.03);
    for (let units = generates ? 1 + random.below(2) : 0; units > 0; units--) {
      grid.addGenerator(String(grid.generators.count + 1), id(bus), {
        mw: between(5, 25),
        mvar: between(0, 3),
        maxMw: bus === 0 ? 200 : between(30, 90),
        maxMvar: between(4, 15),
        minMvar: between(-8, -2),
        vm,
      });
    }
  }
  for (let line = 1; line < 1.4 * size; line++) {
    const to = line < size ? line : random.below(size);
    const from = line < size ? random.below(line) : (to + 1 + random.below(size - 1)) % size;
    const branch = random.chance(ties)
      ? { r: 0, x: 0 }
      : {
          r: between(0.002, 0.02),
          x: between(0.02, 0.08),
          b: between(0, 0.04),
          ...(random.chance(0.2) && { tap: between(0.97, 1.03) }),
          ...(random.chance(0.15) && { shiftDeg: between(-3, 3) }),
        };
    const ratingMva = random.chance(0.85) ? between(25, 70) : 0;
    grid.addLine(String(line), id(from), id(to), { ...branch, ratingMva });
  }
  return grid;
}
