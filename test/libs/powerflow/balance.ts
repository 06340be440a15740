// An oracle that shares nothing with the solver: flows from the reported voltages, by the π model.
import { expect } from 'vitest';

const polar = (size, degrees) => [
  size * Math.cos((degrees * Math.PI) / 180),
  size * Math.sin((degrees * Math.PI) / 180),
];
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const over = (x, [c, d]) => times(x, [c / (c * c + d * d), -d / (c * c + d * d)]);
const plus = ([a, b], [c, d], sign = 1) => [a + sign * c, b + sign * d];
const power = (voltage, [re, im]) => times(voltage, [re, -im]);

/** Every line obeys its impedance, and every solved bus balances, to a kilowatt. */
export function expectTrueSolution(grid, result) {
  const baseMva = grid.attributes.baseMva ?? 100;
  const voltages = new Map();
  const excess = new Map();
  const feed = (bus, mva, sign = 1) => excess.set(bus, plus(excess.get(bus), mva, sign));
  let worst = 0;
  const compare = (a, b) => (worst = Math.max(worst, Math.hypot(...plus(a, b, -1))));
  for (const { id, vm, vaDeg } of result.buses.filter(({ vm }) => vm !== null)) {
    const bus = grid.buses.attributes(grid.buses.find(id));
    const { loadMw = 0, loadMvar = 0, shuntMw = 0, shuntMvar = 0 } = bus;
    voltages.set(id, polar(vm, vaDeg));
    excess.set(id, [-loadMw - shuntMw * vm * vm, -loadMvar + shuntMvar * vm * vm]);
  }
  for (const { id, mw, mvar } of result.generators.filter(({ mw }) => mw !== null)) {
    feed(grid.busIds(grid.generators, grid.generators.find(id))[0], [mw, mvar]);
  }
  for (const { id, fromMw, fromMvar, toMw, toMvar } of result.lines) {
    const slot = grid.lines.find(id);
    const [from, to] = grid.busIds(grid.lines, slot);
    expect(fromMw !== null).toBe(grid.conducts(slot) && voltages.has(from));
    if (fromMw === null) continue;
    feed(from, [fromMw, fromMvar], -1);
    feed(to, [toMw, toMvar], -1);
    const { r = 0, x = 0, b = 0, tap, shiftDeg = 0 } = grid.lines.attributes(slot);
    const near = over(voltages.get(from), polar(tap || 1, shiftDeg));
    const far = voltages.get(to);
    if (r === 0 && x === 0) {
      compare(times(near, [baseMva, 0]), times(far, [baseMva, 0]));
      compare([fromMw, fromMvar], [-toMw, -toMvar]);
      continue;
    }
    const series = over(plus(near, far, -1), [r, x]);
    const entering = (v, sign) =>
      times(power(v, plus(times(v, [0, b / 2]), series, sign)), [baseMva, 0]);
    compare(entering(near, 1), [fromMw, fromMvar]);
    compare(entering(far, -1), [toMw, toMvar]);
  }
  for (const mva of excess.values()) compare(mva, [0, 0]);
  expect(worst).toBeLessThan(1e-3);
}

export function expectAllClose(ours, theirs, tolerance) {
  expect(ours.map((value) => value === null)).toEqual(theirs.map((value) => value === null));
  const worst = ours.reduce((most, value, k) => Math.max(most, Math.abs(value - theirs[k])), 0);
  expect(worst).toBeLessThan(tolerance);
}
