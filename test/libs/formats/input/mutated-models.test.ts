// Most changes to XML only break its syntax, so these change whole values and lines as well.
import { expect, it } from 'vitest';
import { toNativeJson } from '../../../../libs/formats/json/read.js';
import { Random } from '../../../../libs/graph/random/random.js';
import { FileError } from '../../../../libs/grid/errors.js';
import { model } from '../cgmes/sample.js';
import { parsed, parseNativeJson } from '../fixtures.js';
import { gridReader } from '../samples.js';
import { smallUcte } from '../ucte/sample.js';
import { network } from '../xiidm/sample.js';

const read = gridReader();
const ODD_VALUES = [
  '',
  '0',
  '-1',
  '1e308',
  '1e-320',
  'NaN',
  'false',
  '__proto__',
  'constructor',
  '<',
  '&',
];

function mutated(random, text) {
  const unit = random.pick([/[\w.#-]+/g, /(?<=["> ])[\w.#-]+(?=["< ])/g, /.+\n/g]);
  const found = [...text.matchAll(unit)];
  const { 0: old, index } = random.pick(found);
  const other = random.pick(random.below(2) ? ODD_VALUES : found.map(([each]) => each));
  return text.slice(0, index) + other + text.slice(index + old.length);
}

it.each([
  ['cgmes', model()],
  ['a.xiidm', network()],
  ['a.uct', smallUcte],
])(
  'a mutated %s gives a sound grid or a fault in a file',
  async (name, original) => {
    const random = new Random(16);
    const outcomes = { read: 0, refused: 0 };
    for (let round = 0; round < 400; round++) {
      const file = random.pick(['eq.xml', 'eq.xml', 'a-ssh.xml', 'bd.xml']);
      const content =
        typeof original === 'string'
          ? mutated(random, original)
          : { ...original, [file]: mutated(random, original[file]) };
      const { grid, error } = await read(name, content).catch((error) => ({ error }));
      outcomes[error ? 'refused' : 'read']++;
      if (error) expect(error, error.stack).toBeInstanceOf(FileError);
      else
        expect(parsed(parseNativeJson, toNativeJson(grid)).grid.lines.ids).toEqual(grid.lines.ids);
    }
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(20);
  },
  60_000,
);
