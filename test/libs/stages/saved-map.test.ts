import { expect, it } from 'vitest';
import { Random } from '../../../libs/graph/random/random.js';
import { SavedMap } from '../../../libs/stages/saved-map.js';

it('checkpoints what a plain map holds, and no key that was left alone or came and went', () => {
  const random = new Random(1);
  const [plain, stored] = [new Map(), new Map()];
  let map = new SavedMap('m', stored);
  for (let round = 0; round < 300; round++) {
    const touched = new Set();
    for (let left = random.below(30); left > 0; left--) {
      const [key, value] = [String(random.below(12)), random.below(1000)];
      touched.add(`m/${key}`);
      for (const each of [map, plain]) {
        if (value % 2) each.set(key, value);
        else each.delete(key);
      }
    }
    const changed = new Map();
    map.save(changed);
    for (const [name, text] of changed) {
      expect(touched).toContain(name);
      if (text === null) expect(stored.delete(name)).toBe(true);
      else stored.set(name, text);
    }
    expect(stored).toEqual(new Map([...plain].map(([key, value]) => [`m/${key}`, `${value}`])));
    if (round % 7 === 0) map = new SavedMap('m', stored);
    expect([...map.values()].sort()).toEqual([...plain.values()].sort());
  }
});
