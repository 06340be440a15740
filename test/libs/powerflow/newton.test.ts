import { expect, it } from 'vitest';
import { demoGrid } from '../../../libs/generators/demo-grid.js';
import { flatten, startUp } from '../../../libs/powerflow/flat-start.js';
import { ANGLE, DEAD, PQ, PV, REFERENCE } from '../../../libs/powerflow/network.js';
import { Newton } from '../../../libs/powerflow/newton.js';
import { NewtonKernel } from '../../../libs/powerflow/simd/newton-kernel.js';
import { solveIsland } from '../../../libs/powerflow/solve-island.js';

function solved(buses) {
  const grid = demoGrid({ seed: 1, buses });
  return solveIsland(grid, grid.buses.inOrder()).solution!;
}

const farthest = (a, b) => Math.max(...a.map((value, at) => Math.abs(value - b[at])));

it('takes the same step in the kernel as in JavaScript, for every kind of node', () => {
  // The smaller networks find the memory as the larger left it.
  for (const buses of [400, 120, 300]) {
    const { network, newton } = solved(buses);
    network.setPoint.fill(1.01);
    const kinds = [PV, REFERENCE, DEAD, ANGLE, PQ];
    for (let node = 0; node < network.size; node += 7) network.kind[node] = kinds[node % 5];
    for (let node = 0; node < network.size; node++) newton.place(node, 1, (node % 11) / 100);
    const [inKernel, plain] = [NewtonKernel.borrow(newton)!, newton].map((steps) => {
      const worst = steps.measure();
      steps.factor();
      steps.lu.solve(newton.mismatch);
      return [worst, ...newton.mismatch];
    });
    expect(plain[0]).toBeGreaterThan(0.01);
    expect(farthest(inKernel, plain)).toBeLessThan(1e-9);
  }
});

it('takes the same start-up steps in the kernel as in JavaScript', () => {
  const { network } = solved(300);
  network.shift[5] = 0.1;
  const [inKernel, plain] = [new Newton(network), new Newton(network)];
  plain.factor();
  for (const newton of [inKernel, plain]) {
    flatten(newton);
    expect(startUp(newton)).toBe(4);
  }
  expect([inKernel.steps() === inKernel, plain.steps() === plain]).toEqual([false, true]);
  expect(farthest(inKernel.voltage, plain.voltage)).toBeLessThan(1e-12);
});

it('measures a voltage that is no number as infinitely far off', () => {
  const { newton } = solved(120);
  newton.voltage[10] = NaN;
  expect(NewtonKernel.borrow(newton)!.measure()).toBe(Infinity);
});

it('turns a phasor by any angle, exactly to rounding', () => {
  const newton = new Newton(solved(300).network);
  flatten(newton);
  const { vm, va, voltage } = newton;
  const before = vm[0];
  newton.mismatch.set(voltage.map((_, at) => (at % 2 === 0 ? (at - vm.length) / vm.length : 0.1)));
  NewtonKernel.borrow(newton)!.advance();
  expect([vm[0], va[0]]).toEqual([expect.closeTo(1.1 * before, 12), -1]);
  const exact = voltage.map((_, at) => vm[at >> 1] * (at % 2 ? Math.sin : Math.cos)(va[at >> 1]));
  expect(farthest(voltage, exact)).toBeLessThan(1e-15);
});
