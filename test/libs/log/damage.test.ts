import { randomBytes } from 'node:crypto';
import { cpSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Random } from '../../../libs/graph/random/random.js';
import { openEmbedded } from '../../../libs/log/embedded/open.js';
import { gridwarden, scratchFolder } from '../../support/processes.js';

const values = Array.from({ length: 400 }, (_, i) => `record ${i} `.repeat(i % 50 ? 4 : 3000));
const entries = new Map(values.slice(0, 60).map((value, i) => [`entry ${i}`, value]));

async function filledFolder() {
  const folder = scratchFolder();
  const storage = await openEmbedded(folder, 1);
  await storage.log.append(values.map((value) => ({ topic: 'events', partition: 0, value })));
  const { epoch } = await storage.checkpoints.claim('stage');
  await storage.checkpoints.commit('stage', epoch, 7, entries);
  await storage.close();
  return folder;
}

async function contentOf(folder) {
  const storage = await openEmbedded(folder);
  try {
    const reader = await storage.log.read('events', 0, 0);
    const read = [];
    while (reader.behind > 0) read.push(...(await reader.next(0)).map(({ value }) => value));
    const checkpoint = await storage.checkpoints.claim('stage');
    return [read, checkpoint.offset, checkpoint.entries];
  } finally {
    await storage.close();
  }
}

it.each([
  ['store.mdb', (path) => truncateSync(path, statSync(path).size - 4096), /has been cut short/],
  ['store.mdb', (path) => truncateSync(path, 0), /store.mdb is empty/],
  ['store.mdb', (path) => rmSync(path), /store.mdb is missing/],
  ['store.mdb', (path) => writeFileSync(path, randomBytes(50_000)), /has lost its header/],
  ['manifest.json', (path) => truncateSync(path, 0), /manifest.json is not gridwarden's/],
  ['manifest.json', (path) => rmSync(path), /manifest.json is missing/],
])('refuses a damaged %s with the cause and the way out (%#)', async (file, harm, cause) => {
  const folder = await filledFolder();
  harm(join(folder, file));
  const { status, stderr } = await gridwarden('serve', '--data', folder, '--port', 0);
  expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
  expect(stderr).toMatch(/restore a backup/);
  await expect(openEmbedded(folder)).rejects.toThrow(cause);
});

it('says that a damaged lock holds no data', async () => {
  const folder = await filledFolder();
  truncateSync(join(folder, 'owner.mdb'), 100);
  await expect(openEmbedded(folder)).rejects.toThrow(/only a lock, so remove that one file/);
  rmSync(join(folder, 'owner.mdb'));
  expect(await contentOf(folder)).toEqual([values, 7, entries]);
});

it('finds a changed digit', async () => {
  const folder = await filledFolder();
  const path = join(folder, 'store.mdb');
  writeFileSync(path, readFileSync(path, 'latin1').replace('record 399', 'record 398'), 'latin1');
  await expect(contentOf(folder)).rejects.toThrow(/fails its checksum at \["events",0,399\]/);
});

it('gives all that was stored, or refuses, whichever page is lost', async () => {
  const original = await filledFolder();
  const bytes = readFileSync(join(original, 'store.mdb'));
  const random = new Random(1);
  const noise = Buffer.from(Array.from({ length: 4096 }, () => random.below(256)));
  let refusals = 0;
  for (let at = 0; at < bytes.length; at += 4096) {
    const filled = (fill, from) => Buffer.from(bytes).fill(fill, at + from, at + 4096);
    for (const harmed of [bytes.subarray(0, at), filled(0, 0), filled(noise, 0), filled(0, 2048)]) {
      const folder = scratchFolder();
      cpSync(original, folder, { recursive: true });
      writeFileSync(join(folder, 'store.mdb'), harmed);
      const outcome = await contentOf(folder).catch((error) => (refusals++, error.message));
      if (typeof outcome === 'string') expect(outcome).toMatch(/is damaged: store.mdb/);
      else expect(outcome).toEqual([values, 7, entries]);
    }
  }
  expect(refusals).toBeGreaterThan(bytes.length / 4096);
});
