import { describe, expect, it } from 'vitest';
import { toNativeJson } from '../../../../libs/formats/json/read.js';
import { toGraph } from '../../../../libs/grid/graphology.js';
import { startMonitor } from '../../../support/monitor.js';
import { collect, eventually, gridwarden, scratchFile } from '../../../support/processes.js';
import { feederGrid, townGrid } from './grids.js';

const closeSpare = [{ type: 'line.restore', line: 'spare' }];

async function watch(grid) {
  const { client, call } = await startMonitor({ grid: toGraph(grid) });
  const advised = (kind) =>
    eventually(async () => {
      const alert = (await call('alerts')).alerts.find((one) => one.kind === kind && one.advice);
      expect(alert).toBeDefined();
      return alert;
    });
  return { client, advised };
}

describe('remedies of a running monitor', () => {
  it('adds them to a risk and to an overload, answers for the past, and operates nothing', async () => {
    const { client, advised } = await watch(townGrid({ spare: true }));
    expect((await advised('contingency')).advice).toMatchObject({
      seq: 0,
      contingency: [{ type: 'line.outage' }],
      remedies: [{ events: closeSpare, cures: true }],
    });

    await client.send([{ type: 'line.outage', line: 'a' }]);
    const { advice, state } = await advised('overload');
    expect(state).toBe('updated');
    expect(advice).toMatchObject({ seq: 1, contingency: [], remedies: [{ events: closeSpare }] });
    const past = await client.remedies({ seq: 0, lines: ['a'] });
    expect(past.seq).toBe(0);
    expect(past.remedies[0].maxLoading).toBeCloseTo(advice.remedies[0].maxLoading, 6);
    expect(await client.remedies()).toMatchObject({ seq: 1, remedies: [{ events: closeSpare }] });
    await expect(client.remedies({ lines: ['z'] })).rejects.toThrow('unknown line "z"');
  });

  it('checks a restoration for a supply loss, and leaves its alert as the event made it', async () => {
    const grid = feederGrid();
    grid.lines.assign(grid.lines.find('b1'), { ratingMva: 4.5 });
    const { client } = await watch(grid);
    const seen = collect(client);
    await seen.reaches(0);
    await client.send([{ type: 'line.outage', line: 'a1' }]);
    await eventually(async () => expect(await client.restorations()).toHaveLength(1));
    const [{ alert: id, advice }] = await client.restorations();
    expect(advice.seq).toBe(1);
    expect(advice.remedies[0]).toMatchObject({ cures: false, restoredMw: 1 });

    await client.send([{ type: 'line.restore', line: 'a1' }]);
    await seen.reaches(2);
    expect(await client.restorations()).toEqual([]);
    const told = seen.alerts.filter(({ alert }) => alert.id === id);
    expect(told.map(({ alert }) => [alert.kind, alert.state])).toEqual([
      ['supply-loss', 'raised'],
      ['supply-loss', 'cleared'],
    ]);
  });
});

describe('gridwarden remedies', () => {
  it('prints them, and refuses an unknown id', async () => {
    const file = scratchFile('town.json', toNativeJson(townGrid({ spare: true })));
    const [text, json, wrong] = await Promise.all([
      gridwarden('remedies', file, '--lines', 'a'),
      gridwarden('remedies', file, '--lines', 'a', '--forbid', 'line:spare', '--json'),
      gridwarden('remedies', file, '--lines', 'a,z'),
    ]);
    expect(text.stdout).toContain('1. Close line spare (bus plant to town)');
    expect(JSON.parse(json.stdout).remedies).toMatchObject([{ kinds: ['shedding'], cures: true }]);
    expect(wrong).toMatchObject({ status: 2, stderr: expect.stringContaining('unknown line "z"') });
  });
});
