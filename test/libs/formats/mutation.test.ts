import { expect, it } from 'vitest';
import { parseEdgeList } from '../../../libs/formats/edge-list.js';
import { parseMatpower } from '../../../libs/formats/matpower.js';
import { parseNativeJson, toNativeJson } from '../../../libs/formats/native-json.js';
import { FileError } from '../../../libs/model/errors.js';
import { Random } from '../../../libs/scenarios/random.js';
import { parsed, smallCase, smallJson } from './fixtures.js';

const PIECES = [...'[]{}(),;:\'"%#\\=+-*/^.eE019 \t\n', '...', '%{\n', 'Inf', 'NaN', 'null', 'end'];

const conversions = `define_constants;
mpc.bus_name = {'a'; 'b'; 'c'; 'd'};
base = mpc.bus(1, BASE_KV)^2 / mpc.baseMVA;
mpc.branch(1:end, [BR_R BR_X]) = mpc.branch(:, [BR_R, BR_X]) ./ base * sin(acos(0.8));
`;

function mutate(random, text) {
  const at = random.below(text.length);
  const from = random.below(text.length);
  const inserted = random.pick([
    '',
    random.pick(PIECES),
    text.slice(from, from + random.below(30)),
  ]);
  return text.slice(0, at) + inserted + text.slice(at + random.pick([0, 1, random.below(20)]));
}

it.each([
  ['MATPOWER cases', parseMatpower, smallCase + conversions],
  ['edge lists', parseEdgeList, '# grid\nfrom,to,weight\n1,2,0.5\n"a b",2,3\n\n007,1,1e2 # tie\n'],
  ['native JSON', parseNativeJson, smallJson],
])('mutated %s give a sound grid or a fault with a place', (_, parse, original) => {
  const random = new Random(7);
  const outcomes = { read: 0, refused: 0 };
  for (let round = 0; round < 3000; round++) {
    let text = original;
    for (let edits = 1 + random.below(3); edits > 0; edits--) text = mutate(random, text);
    let grid;
    try {
      grid = parsed(parse, text).grid;
    } catch (error) {
      expect(error, text).toBeInstanceOf(FileError);
      expect(error.place.line ?? 1, text).toBeLessThanOrEqual(text.split('\n').length);
      if (parse === parseNativeJson) expect(error.place.line, text).toBeDefined();
      outcomes.refused++;
      continue;
    }
    // The JSON reader puts every element through the model's checks, which fast paths go around.
    const json = toNativeJson(grid);
    expect(JSON.parse(toNativeJson(parsed(parseNativeJson, json).grid))).toEqual(JSON.parse(json));
    outcomes.read++;
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(100);
});
