import { expect, it } from 'vitest';
import { IdIndex } from '../../../libs/grid/id-index.js';
import { Random } from '../../../libs/graph/random/random.js';

it('behaves as a map, whatever an id looks like and however the index has grown', () => {
  const random = new Random(1);
  const [index, map] = [new IdIndex(), new Map()];
  const odd = [
    '0',
    '00',
    '7',
    '07',
    '7.0',
    '-7',
    ' 7',
    '1e3',
    '70000',
    '999999999',
    '4294967303',
    'x',
  ];
  for (let slot = 0; slot < 30_000; slot++) {
    const id = random.chance(0.2) ? random.pick(odd) : String(random.below(100_000));
    expect(index.get(id)).toBe(map.get(id) ?? -1);
    if (map.delete(id)) index.delete(id);
    else index.add(id, map.set(id, slot).get(id));
  }
  expect(index.size).toBe(map.size);
});
