import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { firstValueFrom } from 'rxjs';
import { expect, it, onTestFinished } from 'vitest';
import { toNativeJson } from '../../../libs/formats/json/read.js';
import { startReceiver } from '../../release/stored/receiver.js';
import { eventually, gridwarden, parseLines, scratchFolder } from '../../support/processes.js';
import { smallGrid } from '../../support/small-grid.js';
import { eventsAfter, expectToGoOn, pastOf, started } from './long-run.js';

it('answers from snapshots after a restart as it did before them', async () => {
  const data = scratchFolder();
  const plain = await started({ data, snapshotEvents: 1e6 });
  await plain.monitor.send(eventsAfter(0, 20));
  const before = await pastOf(plain.client, 0, 20);
  await plain.monitor.stop();

  const first = await started({ data });
  for (let round = 0; round < 2; round++) await first.run(20);
  await first.monitor.stop();
  const again = await started({ data });
  expect(await pastOf(again.client, 0, 20)).toEqual(before);
  const { points } = await again.client.get('trend');
  expect(points.map(({ seq }) => seq)).toEqual(Array.from({ length: 60 }, (_, at) => at + 1));
  const { history } = await again.client.get('element', { element: 'line:DE' });
  expect(history.map(({ seq }) => seq)).toEqual(Array.from({ length: 20 }, (_, at) => 58 - 3 * at));
  await expectToGoOn(again, 60);
});

it.each(['memory', 'a folder'])('drops history in %s, and says so', async (place) => {
  const data = place === 'memory' ? undefined : scratchFolder();
  const { monitor, client, run, range } = await started({ data, retain: '0.2s' });
  await client.history({ seq: 0 });
  await run(30);
  await eventually(async () => expect(await range()).toMatchObject({ from: 30, to: 30 }));
  const gone = { status: 410, message: expect.stringMatching(/no longer kept: history begins/) };
  await expect(client.history({ seq: 29 })).rejects.toMatchObject(gone);
  await expect(client.history({ time: '2020-01-01T00:00:00Z' })).rejects.toMatchObject(gone);
  await expect(client.pastEvents({ from: 0 })).rejects.toMatchObject(gone);
  await expect(firstValueFrom(client.stream({ after: 0 }))).rejects.toMatchObject(gone);
  expect(await client.rejections()).toEqual([]);
  expect((await client.history({ seq: 30 })).summary).toEqual(monitor.summary());
  await monitor.stop();
  if (data) await expectToGoOn(await started({ data }), 30);
});

it('keeps the alerts that a webhook has yet to take, and says why', async () => {
  const receiver = await startReceiver();
  onTestFinished(receiver.close);
  const options = { data: scratchFolder(), retain: '0.2s', config: receiver.config };
  const first = await started(options);
  receiver.open = false;
  await receiver.subscribe(first.monitor.url, { name: 'pager', filter: { kind: ['islanding'] } });
  const owed = [];
  first.client.stream({ after: 0 }).subscribe({
    next: ({ alert, cursor }) => alert?.kind === 'islanding' && (owed[cursor] = cursor),
    error() {},
  });
  // In two records, since the one that a sender has in hand does not count as being behind.
  await first.run(15);
  await first.run(15);
  await eventually(async () => {
    expect((await first.range()).from).toBe(30);
    const messages = (await first.client.alerts()).map(({ message }) => message);
    expect(messages.join()).toMatch(/longer than --retain says.*subscription pager/);
  });
  await first.monitor.stop();

  receiver.open = true;
  await started(options);
  expect(owed.filter(Boolean).length).toBeGreaterThan(20);
  await eventually(() => expect(receiver.cursors).toEqual(owed.filter(Boolean)));
});

it('exports across a load, and replays to the same result', async () => {
  const { monitor, client } = await started({});
  await monitor.send(eventsAfter(0, 2));
  const edition = smallGrid();
  edition.addBus('G', { loadMw: 7 });
  edition.addLine('FG', 'F', 'G');
  await client.load(toNativeJson(edition));
  await monitor.send(eventsAfter(2, 3));
  const out = scratchFolder();
  expect((await gridwarden('export', '--url', monitor.url, '--out', out)).status).toBe(0);
  const files = ['grid.json', 'events.jsonl'].map((file) => join(out, file));
  const rows = parseLines((await gridwarden('replay', ...files, '--json', '--strict')).stdout);
  expect(rows).toHaveLength(6);
  for (const { summary } of rows)
    expect(summary).toEqual((await client.history({ seq: summary.seq })).summary);
});

it('restores a backup into a new folder, and nothing from a damaged one', async () => {
  const source = await started({ data: scratchFolder() });
  await source.run(30);
  await source.monitor.send([...eventsAfter(30, 3), 'not JSON']);
  const [file, data] = ['backup.gz', 'data'].map((name) => join(scratchFolder(), name));
  const backup = await gridwarden('backup', file, '--url', source.monitor.url);
  expect(backup.stdout).toMatch(/at seq 33/);

  const bytes = readFileSync(file);
  const flipped = Buffer.from(bytes);
  flipped[bytes.length >> 1] ^= 1;
  for (const [content, cause] of [
    [bytes.subarray(0, -20), /cut short/],
    [flipped, /damaged|cut short/],
  ]) {
    writeFileSync(`${file}.bad`, content);
    const refused = await gridwarden('restore', `${file}.bad`, '--data', data);
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
  }
  expect((await gridwarden('restore', file, '--data', data)).status).toBe(0);
  expect((await gridwarden('restore', file, '--data', data)).stderr).toMatch(/holds a monitor/);
  const copy = await started({ data });
  expect(await pastOf(copy.client, 0, 33)).toEqual(await pastOf(source.client, 0, 33));
  expect(await copy.client.rejections()).toEqual(await source.client.rejections());
  await expectToGoOn(copy, 33);
});
