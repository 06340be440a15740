import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openEmbedded } from '../../../libs/stream/embedded/open.js';
import { scratchFile, scratchFolder } from '../../support/processes.js';
import { backboneContract } from './contract.js';

backboneContract(() => {
  const folder = scratchFolder();
  return () => openEmbedded(folder, 2);
});

it('records its format and partitions, and refuses any other', async () => {
  const folder = scratchFolder();
  const manifest = join(folder, 'manifest.json');
  await (await openEmbedded(folder, 3)).close();
  expect(JSON.parse(readFileSync(manifest, 'utf8'))).toEqual({ format: 1, partitions: 3 });
  await expect(openEmbedded(folder, 5)).rejects.toThrow(/created with 3 partitions, not 5/);
  writeFileSync(manifest, '{"format":2,"partitions":3}');
  await expect(openEmbedded(folder)).rejects.toThrow(/format 2, and this release reads format 1/);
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
