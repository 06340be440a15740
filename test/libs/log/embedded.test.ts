import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { openEmbedded } from '../../../libs/log/embedded/open.js';
import { fixtures } from '../../release/stored/check.js';
import { unpackFolder } from '../../release/stored/images.js';
import { scratchFile, scratchFolder } from '../../support/processes.js';
import { storageContract } from './contract.js';

storageContract(() => {
  const folder = scratchFolder();
  return () => openEmbedded(folder, 2);
});

it('records its format and partitions, and refuses a later format', async () => {
  const folder = scratchFolder();
  const manifest = join(folder, 'manifest.json');
  await (await openEmbedded(folder, 3)).close();
  const written = JSON.parse(readFileSync(manifest, 'utf8'));
  expect(written).toEqual({ format: 2, partitions: 3, id: expect.stringMatching(/^\w{8}$/) });
  await expect(openEmbedded(folder, 5)).rejects.toThrow(/created with 3 partitions, not 5/);
  writeFileSync(manifest, '{"format":3,"partitions":3}');
  await expect(openEmbedded(folder)).rejects.toThrow(/format 3, and this release reads format 2/);
});

it('marks a folder of format 1 as format 2, with an id that it then keeps', async () => {
  const folder = scratchFolder();
  unpackFolder(fixtures[0].path('folder'), folder);
  const manifest = () => JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));
  const before = manifest();
  expect(before.format).toBe(1);
  const first = await openEmbedded(folder);
  await first.close();
  await (await openEmbedded(folder)).close();
  expect(manifest()).toEqual({ ...before, format: 2, id: first.identity.logId });
});

it('refuses a folder that this process already holds', async () => {
  const folder = scratchFolder();
  const first = await openEmbedded(folder);
  await expect(openEmbedded(folder)).rejects.toThrow(/in use by another monitor/);
  await first.close();
});

it('refuses a file for a folder', async () => {
  await expect(openEmbedded(scratchFile('data', ''))).rejects.toThrow(
    /cannot use .* as a data folder/,
  );
});

it('gives a receipt only after the writes before it are on disk', async () => {
  const storage = await openEmbedded(scratchFolder());
  onTestFinished(() => storage.close());
  const { log } = storage;
  const receipts = await log.read('receipts', 0, 'end');
  let flushed = false;
  void log.append([{ topic: 'events', partition: 0, value: 'a' }]).then(() => (flushed = true));
  void log.append([{ topic: 'receipts', partition: 0, value: 'b' }]);
  expect(await receipts.next(60_000)).toMatchObject([{ value: 'b' }]);
  expect(flushed).toBe(true);
});

it('goes on reading and writing while it reopens its growing file', async () => {
  const storage = await openEmbedded(scratchFolder());
  onTestFinished(() => storage.close());
  const { log, checkpoints } = storage;
  // Random, so that 60 MB stay 60 MB on disk.
  const values = Array.from({ length: 120 }, () => randomBytes(375_000).toString('base64'));
  for (const [offset, value] of values.entries()) {
    const reader = await log.read('alerts', 0, offset >> 1);
    const [, [record], { epoch }] = await Promise.all([
      log.append([{ topic: 'alerts', partition: 0, value }]),
      reader.next(60_000),
      checkpoints.claim('stage'),
    ]);
    reader.close();
    expect([record.value === values[offset >> 1], epoch]).toEqual([true, offset + 1]);
  }
});
