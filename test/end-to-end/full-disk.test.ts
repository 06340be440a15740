// The real service, on a small file system of the test's own.
import { Client } from 'gridwarden';
import { spawnSync } from 'node:child_process';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { toNativeJson } from '../../libs/formats/json/read.js';
import { feederGrid } from '../../libs/generators/feeders.js';
import {
  collect,
  gridwarden,
  listening,
  parseLines,
  scratchFile,
  scratchFolder,
} from '../support/processes.js';
import { outage, restore, smallGrid } from '../support/small-grid.js';

const DISK_BYTES = 8 * 1024 * 1024;
const MOST_EVENTS = 20_000;

const gridFile = (grid = smallGrid()) => scratchFile('grid.json', toNativeJson(grid));
const eventOf = (id) => (id % 2 === 0 ? outage : restore)('CD', { id: `e${id}` });

/** Mounts a tmpfs until the test ends. Where it cannot, the test skips and says so, or fails in CI. */
function smallDisk(context) {
  const folder = scratchFolder();
  const mount = spawnSync('mount', ['-t', 'tmpfs', '-o', `size=${DISK_BYTES}`, 'tmpfs', folder]);
  if (mount.status !== 0) {
    const reason = `cannot mount a tmpfs, which needs root on Linux: ${mount.error ?? mount.stderr}`;
    if (process.env.CI) throw new Error(reason);
    console.warn(`Skipped "${context.task.name}": ${reason}`);
    context.skip(reason);
  }
  onTestFinished(() => void spawnSync('umount', ['--lazy', folder]));
  const ballast = join(folder, 'ballast');
  return {
    data: join(folder, 'data'),
    fill: () =>
      expect(() => writeFileSync(ballast, Buffer.alloc(DISK_BYTES + 1))).toThrow(/ENOSPC/),
    leave: (bytes) => writeFileSync(ballast, Buffer.alloc(DISK_BYTES - bytes)),
    free: () => rmSync(ballast),
  };
}

function expectFullDisk({ status, stderr }, data) {
  expect(stderr.split('\n').at(-2)).toBe(`gridwarden: cannot write to ${data}: the disk is full`);
  expect(status).toBe(1);
}

it('refuses events once the disk is full, and keeps all that it confirmed or alerted', async (context) => {
  const disk = smallDisk(context);
  const server = await listening('serve', '--grid', gridFile(), '--data', disk.data);
  const client = new Client(server.url);
  const before = collect(client, { after: 0 });
  await before.reaches(0);

  const confirmed = new Map();
  let sent = 0;
  async function sendUntilRefused() {
    while (sent < MOST_EVENTS) {
      if (sent === 200) disk.fill();
      const event = eventOf(sent++);
      confirmed.set(event.id, (await client.send(event))[0].seq);
    }
  }
  const senders = Array.from({ length: 8 }, () => sendUntilRefused().catch((error) => error));
  expect(await Promise.all(senders)).toContainEqual(
    expect.objectContaining({ status: 503, message: expect.stringMatching(/the disk is full/) }),
  );
  expectFullDisk(await server.ended, disk.data);
  expectFullDisk(await gridwarden('serve', '--data', disk.data, '--port', 0), disk.data);

  disk.free();
  const resumed = new Client((await listening('serve', '--data', disk.data)).url);
  const { seq } = await resumed.summary();
  const stored = parseLines(await resumed.pastEvents()).map(({ id }) => id);
  expect(new Set(stored).size).toBe(seq);
  for (const [id, at] of confirmed) expect(stored[at - 1]).toBe(id);
  expect(before.summaries.at(-1).seq).toBeLessThanOrEqual(seq);

  const after = collect(resumed, { after: 0 });
  await after.reaches(seq);
  expect(before.alerts.length).toBeGreaterThan(0);
  expect(after.alerts.slice(0, before.alerts.length)).toEqual(before.alerts);

  // The way to recover is to send everything in doubt again.
  const results = await resumed.send(Array.from({ length: sent }, (_, id) => eventOf(id)));
  expect(results.filter(({ status }) => status === 'duplicate')).toHaveLength(seq);
  expect((await resumed.summary()).seq).toBe(sent);
});

it('does not start a new folder on a full disk, and leaves nothing in its way', async (context) => {
  const disk = smallDisk(context);
  const args = ['serve', '--grid', gridFile(), '--data', disk.data, '--port', 0];
  disk.fill();
  expectFullDisk(await gridwarden(...args), disk.data);
  expect(readdirSync(disk.data)).toEqual([]);
  disk.free();
  expect(await new Client((await listening(...args)).url).summary()).toMatchObject({ buses: 8 });
});

it('stops if the grid does not fit, and loads it once it does', async (context) => {
  const disk = smallDisk(context);
  const grid = gridFile(feederGrid({ buses: 10_000, loads: true }));
  const args = ['serve', '--grid', grid, '--data', disk.data, '--port', 0];
  disk.leave(300 * 1024);
  expectFullDisk(await gridwarden(...args), disk.data);
  disk.free();
  const summary = await new Client((await listening(...args)).url).summary();
  expect(summary).toMatchObject({ seq: 0, buses: 10_000 });
});
