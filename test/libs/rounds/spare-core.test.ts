import { expect, it } from 'vitest';
import { SpareCore } from '../../../libs/rounds/spare-core.js';

/** The capacity after three seconds of commands at this rate, and two seconds after the last. */
function capacities(capacity, perSecond) {
  let nowMs = 0;
  const solver = new SpareCore({ capacity }, () => nowMs);
  for (; nowMs < 3000; nowMs += 1000 / perSecond) solver.count(1);
  const during = solver.capacity;
  nowMs += 2000;
  return [during, solver.capacity];
}

it('leaves one core free only while events come fast, and never the last', () => {
  expect(capacities(4, 50)).toEqual([4, 4]);
  expect(capacities(4, 200)).toEqual([3, 4]);
  expect(capacities(1, 1000)).toEqual([1, 1]);
});
