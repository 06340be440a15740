import { Client } from 'gridwarden';
import { describe, expect, it } from 'vitest';
import { toNativeJson } from '../../libs/formats/json/read.js';
import {
  eventually,
  gridwarden,
  jsonLines,
  launch,
  listening,
  parseLines,
  scratchFile,
  scratchFolder,
} from '../support/processes.js';
import { outage, restore, smallGrid } from '../support/small-grid.js';

const gridFile = () => scratchFile('small.json', toNativeJson(smallGrid()));

it('analyze prints tables, or the report', async () => {
  const grid = scratchFile('star.txt', 'hub a\nhub b\nhub c\n');
  const { stdout } = await gridwarden('analyze', grid);
  expect(stdout).toMatch(/^hub +3 +3\.0 +0\.4797 +12$/m);
  expect(stdout).toContain('3 lines whose outage alone splits an island');
  const report = JSON.parse((await gridwarden('analyze', grid, '--json')).stdout);
  expect(report.buses[0]).toMatchObject({ id: 'hub', island: 'hub', degree: 3, betweenness: 3 });
  expect(report.lines[2]).toEqual({ id: '3', inService: true, lossPairs: 6 });
});

it('replay names the line of a bad event and goes on', async () => {
  const input = `${jsonLines([outage('CD', { id: 1 })])}\nnonsense\n${jsonLines([outage('CD', { id: 1 }), restore('CD')])}`;
  const run = await launch(['replay', gridFile(), '-', '--json'], { input }).ended;
  expect(run.status).toBe(0);
  expect(parseLines(run.stdout).map(({ summary }) => summary.unservedMw)).toEqual([120, 0]);
  expect(run.stderr).toMatch(/standard input:3: rejected: not valid JSON.*\n.*:4: duplicate/);
  expect((await launch(['replay', gridFile(), '-', '--strict'], { input }).ended).status).toBe(2);
});

it('an outage that is sent arrives in watch, with its text made harmless', async () => {
  const { url } = await listening('serve', '--grid', gridFile(), '--data', scratchFolder());
  const [watch, asJson] = [
    launch(['watch', '--url', url]),
    launch(['watch', '--json'], { env: { GRIDWARDEN_URL: url } }),
  ];
  await eventually(() => expect(watch.stderr).toContain('Watching'));
  const events = [outage('CD', { cause: 'ice\n\u001b[2J' }), outage('ZZ')];
  const sent = await gridwarden(
    'send',
    scratchFile('events.json', JSON.stringify(events, null, 2)),
    '--url',
    url,
  );
  expect(sent).toMatchObject({
    status: 0,
    stdout: '1 accepted, 0 duplicates, 1 rejected; the last is seq 1\n',
  });
  expect(sent.stderr).toMatch(/events.json:7: rejected: unknown line "ZZ"/);
  await eventually(() => expect(watch.stdout).toContain('ice\\u000a\\u001b[2J) cut off 3 buses'));
  await eventually(() =>
    expect(parseLines(asJson.stdout)[0]).toMatchObject({ type: 'alert', cursor: 1 }),
  );
  expect((await watch.kill('SIGINT')).status).toBe(0);
});

it('serve without a grid builds one from events', async () => {
  const client = new Client((await listening('serve', '--data', scratchFolder())).url);
  expect(await client.report()).toMatchObject({ summary: { seq: 0, buses: 0 }, buses: [] });
  await client.send([...'AB'].map((bus) => ({ type: 'bus.add', bus })));
  await client.send({ type: 'line.add', line: 'AB', from: 'A', to: 'B' });
  expect((await client.report()).lines).toEqual([{ id: 'AB', inService: true, lossPairs: 2 }]);
});

it('demo plays a storm and prints its alerts', async () => {
  const demo = await listening('demo', '--rate', 200);
  await eventually(() =>
    expect(demo.stdout).toMatch(/raised .* islanding[^]*cleared .* islanding/),
  );
  expect((await new Client(demo.url).summary()).generators).toBeGreaterThan(0);
  expect((await demo.kill('SIGINT')).status).toBe(0);
  expect(demo.stderr).not.toContain('rejected');
});

describe('a fault', () => {
  it.each([
    ['a broken grid', () => ['analyze', scratchFile('bad.txt', '1 2\n2 3\n4\n')], /bad\.txt:3\b/],
    [
      'a missing grid',
      () => ['serve', '--grid', 'absent.m', '--data', scratchFolder()],
      /absent\.m: no such file/,
    ],
    [
      'no events at all',
      () => ['replay', gridFile(), scratchFile('e.jsonl', 'a,b\n')],
      /0 accepted/,
    ],
    ['an unknown command', () => ['analyse'], /Did you mean analyze/],
    ['a bad flag', () => ['serve', '--partitions', '0'], /whole number from 1 to 64/],
    ['a bad threshold', () => ['replay', 'g', 'e', '--region-loss', '30'], /from 0 to 1/],
    ['a bad address', () => ['watch', '--url', 'ftp://x'], /is not an address/],
  ])('such as %s exits with 2 and no stack trace', async (_name, args, message) => {
    const { status, stdout, stderr } = await gridwarden(...args());
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it('such as a monitor that has gone exits with 1', async () => {
    const server = await listening('serve', '--data', scratchFolder());
    await server.kill('SIGTERM');
    for (const args of [['watch'], ['send', scratchFile('e.jsonl', jsonLines([outage(1)]))]]) {
      const run = await gridwarden(...args, '--url', server.url);
      expect(run).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/^gridwarden: cannot reach .*\n$/),
      });
    }
  });
});
