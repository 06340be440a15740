import { Client } from 'gridwarden';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { toNativeJson } from '../../libs/formats/json/read.js';
import { schedule } from '../../libs/client/schedule.js';
import {
  gridwarden,
  jsonLines,
  listening,
  parseLines,
  scratchFile,
  scratchFolder,
} from '../support/processes.js';
import { outage, restore, smallGrid } from '../support/small-grid.js';

const gridFile = (grid = smallGrid()) => scratchFile('small.json', toNativeJson(grid));
const at = (minute) => ({ time: `2026-03-01T10:0${minute}:00Z` });
const EVENTS = [
  outage('AB', at(1)),
  outage('CD', { id: 'trip', ...at(2) }),
  outage('PQ', at(3)),
  restore('CD', at(4)),
];

async function afterStory(...flags) {
  const data = scratchFolder();
  const server = await listening('serve', '--grid', gridFile(), '--data', data, ...flags);
  const client = new Client(server.url);
  await client.send(EVENTS);
  return { server, data, client, run: (...args) => gridwarden(...args, '--url', server.url) };
}

it('answers what-if, now and in the past, and leaves the live state alone', async () => {
  const { client } = await afterStory();
  const live = await client.whatIf([outage('EF')]);
  expect(live).toMatchObject({
    before: { seq: 4, unservedMw: 5 },
    after: { seq: 5, unservedMw: 55 },
  });
  expect(live.alerts[1]).toMatchObject({
    kind: 'supply-loss',
    buses: ['F'],
    restoration: [{ line: 'FB' }],
  });
  const past = await client.whatIf([restore('FB')], { seq: 2, include: ['rankings'] });
  expect(past).toMatchObject({ before: { unservedMw: 120 }, after: { unservedMw: 0 } });
  expect(past.alerts[0]).toMatchObject({ id: 'islanding-2-1', state: 'cleared' });
  expect(past.rankings.betweenness[0]).toEqual({ id: 'B', before: 0, after: 6 });
  expect(await client.summary()).toEqual(live.before);

  await expect(client.whatIf([outage('AB'), outage('ZZ')])).rejects.toThrow(
    'event 2: unknown line "ZZ"',
  );
  await expect(client.whatIf([], { seq: 9 })).rejects.toThrow(/seq 9 is out of range: .* 0 to 4/);
  await expect(client.whatIf(Array(1001).fill(outage('AB')))).rejects.toThrow(/1000/);
});

it('shows a past moment, after a restart too', async () => {
  const { server, data } = await afterStory();
  await server.kill('SIGKILL');
  const { url } = await listening('serve', '--data', data);
  const { stdout } = await gridwarden(
    'history',
    '--time',
    '2026-03-01T11:02:30+01:00',
    '--url',
    url,
  );
  expect(stdout).toMatch(
    /^seq 2, N-2, .* 120.0 MW unserved, at 2026-03-01T10:02:00.000Z\nraised .* islanding/,
  );
  expect((await gridwarden('history', '--seq', 5, '--url', url)).status).toBe(2);
  expect((await gridwarden('history', '--time', '2026-03-01T10:02', '--url', url)).status).toBe(2);
});

it("exports a stretch, and replays it with the monitor's numbers and thresholds", async () => {
  const { client, run } = await afterStory('--supply-loss-mw', 10);
  const out = scratchFolder();
  expect((await run('export', '--from', 2, '--out', out)).status).toBe(0);
  const fromFiles = await gridwarden(
    'replay',
    join(out, 'grid.json'),
    join(out, 'events.jsonl'),
    '--json',
  );
  const steps = parseLines(fromFiles.stdout);
  expect(steps.map(({ summary }) => summary)).toEqual([
    (await client.history({ seq: 3 })).summary,
    await client.summary(),
  ]);
  expect(steps[0].alerts.map(({ kind }) => kind)).not.toContain('supply-loss');
  expect(steps[1].alerts[1]).toMatchObject({ kind: 'supply-loss', state: 'cleared', loadMw: 120 });
  expect((await run('replay', '--from', 2, '--json')).stdout).toBe(fromFiles.stdout);
  expect(await run('export', '--to', 7, '--out', out)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/out of range/),
  });
});

it('replays with events left out or added, and shows the differences', async () => {
  const { run } = await afterStory();
  const without = parseLines((await run('replay', '--without-id', 'trip', '--json')).stdout);
  expect(without.map(({ origin }) => origin)).toEqual(['real', 'left out', 'real', 'real']);
  expect(without[1].difference).toMatchObject({
    realSeq: 2,
    summary: { unservedMw: { real: 120, altered: 0 } },
    onlyAltered: [],
  });
  expect(without[1].difference.onlyReal.map(({ kind }) => kind)).toContain('supply-loss');
  expect(without[3].difference.summary).toEqual({});

  const tie = scratchFile('tie.jsonl', jsonLines([restore('FB')]));
  const { stdout } = await run('replay', '--add', tie, '--add-after', 2);
  expect(stdout).toMatch(
    / added\n[^]*differs: .*unservedMw 0 instead of 120\n +avoided: .* cut off 3 buses/,
  );
  expect(await run('replay', '--without', 8)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/seq 8 is not among/),
  });
});

it('loads a new edition as one change, after a dry run that changes nothing', async () => {
  const { client, run, server, data } = await afterStory();
  const edition = smallGrid();
  edition.addBus('G', { loadMw: 7 });
  edition.addLine('QG', 'Q', 'G');
  edition.lines.remove(edition.lines.find('FB'));
  const file = gridFile(edition);

  const dry = await run('load', file, '--dry-run');
  expect(dry.stdout).toMatch(
    /bus +added +1 +G\nline +added +1 +QG\nline +removed +1 +FB\nDry run .* keep 2 outages/,
  );
  expect((await client.summary()).seq).toBe(4);
  expect((await run('load', file)).stdout).toContain(
    'Loaded as seq 5, keeping 2 outages in force.',
  );
  expect(await client.summary()).toMatchObject({ seq: 5, buses: 9, outages: 2, unservedMw: 12 });
  expect((await run('load', file)).stdout).toContain('holds this edition already');
  expect((await client.history({ seq: 4 })).summary.buses).toBe(8);
  await client.send([outage('QG'), restore('PQ')]);
  const out = scratchFolder();
  expect((await run('export', '--from', 3, '--out', out)).status).toBe(0);
  const files = ['grid.json', 'events.jsonl'].map((name) => join(out, name));
  const replayed = parseLines((await gridwarden('replay', ...files, '--json')).stdout);
  const past = await Promise.all([4, 5, 6, 7].map((seq) => client.history({ seq })));
  expect(replayed.map(({ summary }) => summary)).toEqual(past.map(({ summary }) => summary));
  await client.send([restore('QG'), outage('PQ')]);
  await expect(client.load('{"nodes":[{"key":"a"},{"key":"a"}],"edges":[]}')).rejects.toThrow(
    /already in use/,
  );

  await server.kill('SIGKILL');
  const again = await listening('serve', '--grid', file, '--data', data);
  expect((await new Client(again.url).report()).buses.at(-1)).toMatchObject({
    id: 'G',
    island: 'Q',
  });
});

it('sends at a rate, or at the speed of the times', async () => {
  const events = [at(1), {}, at(3), at(2), { logTime: at(4).time }].map((event) => ({
    text: JSON.stringify(event),
  }));
  const due = (pace) => [...schedule(events, pace)].map(({ dueMs }) => dueMs);
  expect(due({ rate: 4 })).toEqual([0, 250, 500, 750, 1000]);
  expect(due({ speed: 60 })).toEqual([0, 0, 2000, 2000, 3000]);

  const { url } = await listening('serve', '--grid', gridFile(), '--data', scratchFolder());
  const sent = await gridwarden(
    'send',
    scratchFile('events.jsonl', jsonLines(EVENTS)),
    '--speed',
    2000,
    '--url',
    url,
  );
  expect(sent.stdout).toContain('4 accepted');
});
