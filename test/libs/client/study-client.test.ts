import * as library from 'gridwarden';
import { expect, it } from 'vitest';
import { startMonitor } from '../../support/monitor.js';

it("answers each study as the library's function of that name does, at any moment", async () => {
  const grid = library.demoGrid({ buses: 30 });
  const { client } = await startMonitor({ grid });
  const [[from, to], [line]] = [grid.nodes(), grid.edges()];
  await client.send({ type: 'line.outage', line });
  const studies = {
    contingencies: { depth: 1 },
    evaluateContingencies: { contingencies: [{ lines: [line] }] },
    minCut: { from: [from], to: [to] },
    shortestPath: { from, to },
    neighbourhood: { bus: from, hops: 2 },
    powerFlow: { dc: true },
    security: { contingencies: [{ lines: [line] }] },
    attack: { strategy: 'degree' },
  };
  for (const [name, options] of Object.entries(studies)) {
    const expected = JSON.parse(JSON.stringify(await library[name](grid, options)));
    expect(await client[name]({ ...options, seq: 0 }), name).toEqual({ seq: 0, ...expected });
  }
  expect((await client.powerFlow()).seq).toBe(1);
  expect((await client.studies()).seq).toBe(1);
});
