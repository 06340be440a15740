import { expect, it } from 'vitest';
import { toGraph } from '../../libs/grid/graphology.js';
import { audit } from '../support/audit.js';
import { AUDITED, auditedGrid } from '../support/audit-storm.js';
import { startMonitor } from '../support/monitor.js';
import { eventually } from '../support/processes.js';

it.each([{ seed: 1 }, { seed: 2, layout: 'double' }])(
  'says nothing untrue through %j',
  async (storm) => {
    const grid = toGraph(auditedGrid(storm.seed, storm.layout));
    const { client } = await startMonitor({ grid, thresholds: AUDITED });
    const seen = await audit(client, storm);
    for (const [what, count] of Object.entries(seen)) expect(count, what).toBeGreaterThan(0);
  },
);

it('calls a grid without impedances not monitored, and refuses a list that is not of the grid', async () => {
  const { client } = await startMonitor();
  await eventually(async () =>
    expect((await client.studies()).security).toMatchObject({
      state: 'not-monitored',
      completeSeq: null,
    }),
  );
  expect(await client.round()).toMatchObject({ state: 'not-monitored', total: 0 });
  await expect(client.replaceList({ contingencies: [{ lines: ['ZZ'] }] })).rejects.toThrow(
    /unknown line "ZZ"/,
  );
});

it('keeps the list across a restart', async () => {
  const list = {
    include: [],
    contingencies: [{ name: 'one', lines: [auditedGrid(1).lines.ids[0]] }],
  };
  const { monitor, data } = await startMonitor({ grid: toGraph(auditedGrid(1)), list });
  await monitor.stop();
  const { client } = await startMonitor({ grid: undefined, data });
  await client.send({ type: 'bus.update', bus: auditedGrid(1).buses.ids[1], loadMw: 1 });
  await eventually(async () =>
    expect((await client.studies()).security).toMatchObject({
      completeSeq: 1,
      contingencies: 1,
      settings: list,
    }),
  );
});
