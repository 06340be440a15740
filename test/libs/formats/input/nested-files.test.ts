import { expect, it } from 'vitest';
import { openZip } from '../../../../libs/formats/input/file-set.js';
import { nestedFiles } from '../../../../libs/formats/input/nested-files.js';
import { limits } from '../../../../libs/grid/limits.js';
import { zipped } from '../cgmes/sample.js';

async function sizes(bytes) {
  const found = {};
  for await (const file of nestedFiles(await openZip('a.zip', Buffer.from(bytes)))) {
    found[file.path] = 0;
    for await (const piece of file.stream()) found[file.path] += piece.length;
  }
  return found;
}

it('lists the files of archives inside archives', async () => {
  const bytes = zipped({ 'x.txt': 'ab', 'd/b.zip': zipped({ 'y.txt': 'c' }), '.hidden': 'z' });
  expect(await sizes(bytes)).toEqual({ 'a.zip/x.txt': 2, 'a.zip/d/b.zip/y.txt': 1 });
});

it('counts nested archives against the limit of the outermost', async () => {
  const part = zipped({ 'x.txt': new Uint8Array(limits.unpackedFloorBytes * 0.6) });
  await sizes(zipped({ 'b.zip': part }));
  await expect(sizes(zipped({ 'b.zip': part, 'c.zip': part }))).rejects.toThrow(
    /^a\.zip: it unpacks to over the limit/,
  );
}, 30_000);

it('limits the depth and the number of files', async () => {
  let bytes = zipped({ 'x.txt': 'a' });
  for (let depth = 0; depth < limits.archiveDepth; depth++) bytes = zipped({ 'b.zip': bytes });
  await expect(sizes(bytes)).rejects.toThrow('nest deeper than the limit');
  const names = Array.from({ length: limits.archiveFiles / 2 }, (_, n) => [`.${n}`, '']);
  const half = zipped(Object.fromEntries(names));
  await expect(sizes(zipped({ 'b.zip': half, 'c.zip': half }))).rejects.toThrow(
    /^a\.zip: it holds over the limit/,
  );
}, 30_000);

it.each([
  ['checksum', 16],
  ['size', 24],
])('refuses a file that does not have its declared %s', async (_, field) => {
  const bytes = Buffer.from(zipped({ 'x.txt': 'abc' }));
  bytes[bytes.indexOf('PK\x01\x02') + field] ^= 1;
  await expect(sizes(bytes)).rejects.toThrow(
    'a.zip: the zip archive is damaged: "x.txt" does not have',
  );
});
