import { expect, it } from 'vitest';
import { demoGrid } from '../../../libs/generators/demo-grid.js';
import { Random } from '../../../libs/graph/random/random.js';
import { Pipeline } from '../../../libs/history/replay/pipeline.js';
import { Engine } from '../../../libs/topology/engine.js';
import { recount } from '../../../libs/topology/recount.js';
import { summarise } from '../../../libs/topology/totals.js';
import { substationEvent, substationGrid } from '../../support/substation-grid.js';

function plainEvent(random, grid) {
  const table = random.pick([grid.buses, grid.lines, grid.lines, grid.generators]);
  const action = random.pick(['outage', 'outage', 'outage', 'restore', 'remove']);
  const slots = table.inOrder();
  if (slots.length === 0) return plainEvent(random, grid);
  return { type: `${table.kind}.${action}`, [table.kind]: table.id(random.pick(slots)) };
}

it.each([
  ['substations', (random) => substationGrid(random), substationEvent],
  ['a bus-branch grid', (_, seed) => demoGrid({ seed, buses: 60 }), plainEvent],
])('gives the totals that the engine keeps, on %s', (_, gridOf, eventOf) => {
  for (let seed = 1; seed <= 5; seed++) {
    const random = new Random(seed);
    const pipeline = new Pipeline(gridOf(random, seed));
    for (let serial = 0; serial < 60; serial++) {
      const totals = recount(pipeline.grid);
      const where = `seed ${seed}, before event ${serial}`;
      expect(totals, where).toEqual(new Engine(pipeline.grid).totals());
      expect(summarise(pipeline.summary.seq, totals), where).toEqual(pipeline.summary);
      const { status } = pipeline.submit(JSON.stringify(eventOf(random, pipeline.grid, serial)));
      expect(status, where).toBe('accepted');
    }
  }
});
