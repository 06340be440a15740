import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { readGrid } from '../../../../libs/formats/library.js';
import { scratchFiles } from '../fixtures.js';

const write = scratchFiles();

it('reads the bare NaN and Infinity that to_json writes in a standard type', async () => {
  const packed = readFileSync(new URL('fixtures/random-0.json.gz', import.meta.url));
  const net = JSON.parse(gunzipSync(packed).toString());
  net._object.std_types = { line: { mine: { q_mm2: '<NaN>', alpha: '<-Infinity>' } } };
  const quoted = JSON.stringify(net, null, 2);
  const bare = quoted.replace(/"<(NaN|-Infinity)>"/g, '$1');
  expect(() => JSON.parse(bare)).toThrow();
  const read = async (text) => (await readGrid(write('net.json', text))).export();
  expect(await read(bare)).toEqual(await read(quoted));
});
