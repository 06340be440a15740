import { Client } from 'gridwarden';
import { expect, it } from 'vitest';
import { load, scan, status } from '../libs/stages/router/feed.js';
import { startMonitor } from '../support/monitor.js';
import { eventually, gridwarden, parseLines, scratchFile } from '../support/processes.js';
import { outage } from '../support/small-grid.js';

it('takes a feed over HTTP, and shows its doubts, rejections and silence', async () => {
  const { client, post, monitor } = await startMonitor({
    points: [status('EF'), load('F')],
    feedSilence: 1,
  });
  const run = (...args) => gridwarden(...args, '--url', monitor.url);
  const headers = {
    'ce-specversion': '1.0',
    'ce-type': 'telemetry',
    'ce-id': 's1',
    'ce-source': '/',
  };
  await post(JSON.stringify({ values: [{ point: 'F', value: 70 }] }), 'application/json', headers);
  await client.send([scan({ F: 0, EF: 1, X: 1 }), outage('nowhere')]);
  expect(await client.summary()).toMatchObject({ seq: 2, unservedMw: 70 });
  expect((await client.rejections()).map(({ reason }) => reason)).toEqual([
    'unknown line "nowhere"',
    expect.stringContaining('unknown point "X"'),
  ]);
  expect((await run('rejections')).stdout).toContain('unknown line "nowhere"');
  await eventually(async () => {
    const alerts = await client.alerts();
    expect(alerts.map(({ message }) => message).join()).toMatch(/feed has been silent/);
    expect(alerts.map(({ message }) => message).join()).toMatch(
      /outage of line "nowhere" was rejected/,
    );
    expect(alerts.find(({ kind }) => kind === 'supply-loss').doubtfulCount).toBe(2);
  });
  expect((await run('replay', '--json')).stdout).toContain('"unservedMw":70');

  const map = scratchFile(
    'points.csv',
    'point,kind,element,quantity,open,closed\nP1,line,EF,status,0,1\n',
  );
  expect((await run('points', map)).stdout).toContain('1 point');
  await run('override', 'P1', 'closed', '--by', 'desk 2');
  expect(await client.summary()).toMatchObject({ seq: 3, unservedMw: 0 });
  expect((await run('points')).stdout).toMatch(/P1 +line EF +status +closed +overridden by desk 2/);
  expect((await client.points({ seq: 1, point: 'F' })).points).toMatchObject([{ value: 70 }]);
});

it('exports a stretch that begins under an override, and spans a new point map', async () => {
  const { client, monitor } = await startMonitor({ points: [status('EF'), load('F')] });
  await client.send([scan({ EF: 2, F: 40 })]);
  await client.override('EF', 'open', { by: 'desk 2' });
  await client.send([scan({ EF: 2 })]);
  await client.send([{ type: 'point.release', point: 'EF' }]);
  await client.loadPoints([{ ...status('EF'), point: 'P1' }]);
  await client.send([outage('AB'), scan({ P1: 1 })]);
  const unserved = async (...flags) => {
    const { stdout } = await gridwarden('replay', '--json', '--url', monitor.url, ...flags);
    return parseLines(stdout).map(({ summary }) => summary.unservedMw);
  };
  expect(await client.summary()).toMatchObject({ seq: 6, unservedMw: 40 });
  expect(await unserved('--from', 2)).toEqual([40, 0, 0, 40]);
  expect(await unserved('--from', 2, '--without', 5)).toEqual([40, 0, 0, 40]);
});

it("lets only an operator override a point, under the token's name", async () => {
  const tokenOf = (role) => `${role}-0123456789abcdef`;
  const tokens = ['operator', 'producer'].map((role) => ({
    role,
    name: role,
    token: tokenOf(role),
  }));
  const { monitor, post } = await startMonitor({ points: [status('EF')], config: { tokens } });
  const operator = new Client(monitor.url, { token: tokenOf('operator') });
  const produce = async (body, headers = {}) => {
    const text = typeof body === 'string' ? body : JSON.stringify(body);
    const authorization = `Bearer ${tokenOf('producer')}`;
    return (await post(text, 'application/json', { authorization, ...headers })).results;
  };
  const data = { point: 'EF', value: 'open', by: 'the chief' };
  const order = { type: 'point.override', ...data };
  const refused = { status: 'rejected', reason: expect.stringContaining('the operator role') };
  const encoded = Buffer.from(JSON.stringify(order)).toString('base64');
  expect(
    await produce([
      order,
      scan({ EF: 2 }),
      { specversion: '1.0', type: 'com.example.point.override', data },
      { specversion: '1.0', type: 'other', data_base64: encoded },
      { type: 'batch', events: [order] },
    ]),
  ).toMatchObject([refused, { seq: 1 }, refused, refused, { status: 'rejected' }]);
  expect(await produce(JSON.stringify(order).replace('.', '\\u002e'))).toEqual([refused]);
  expect(await produce(data, { 'ce-specversion': '1.0', 'ce-type': order.type })).toEqual([
    refused,
  ]);
  expect((await operator.points()).overriddenCount).toBe(0);

  await operator.override('EF', 'open', { by: 'desk 2' });
  expect(await produce({ type: 'point.release', point: 'EF' })).toEqual([refused]);
  expect((await operator.points()).points).toMatchObject([
    { value: 'open', override: { by: 'desk 2 (operator)' } },
  ]);
});

it('shows the state of the feed in its metrics', async () => {
  const points = [load('D'), load('E'), load('F'), load('Q', { silenceSeconds: 0.5 })];
  const { client, monitor } = await startMonitor({ points });
  await client.send([scan({ D: 1, E: 'much', F: { value: 1, quality: 'suspect' }, X: 1, Y: 1 })]);
  await eventually(async () => {
    const lines = (await (await fetch(`${monitor.url}/metrics`)).text()).split('\n');
    expect(lines.filter((line) => /^gridwarden_feed.* [^0]/.test(line)).sort()).toEqual([
      'gridwarden_feed_doubtful_points{reason="bad-value"} 1',
      'gridwarden_feed_doubtful_points{reason="silent"} 1',
      'gridwarden_feed_doubtful_points{reason="suspect"} 1',
      'gridwarden_feed_points 4',
      'gridwarden_feed_scans_total 1',
      'gridwarden_feed_unused_values_total{reason="bad-value"} 1',
      'gridwarden_feed_unused_values_total{reason="unknown-point"} 2',
      'gridwarden_feed_values_total 5',
    ]);
  });
});
