import { expect, it } from 'vitest';
import { load, scan, status } from '../libs/stages/router/feed.js';
import { startMonitor } from '../support/monitor.js';
import { eventually, gridwarden, scratchFile } from '../support/processes.js';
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
