import { expect, it } from 'vitest';
import { Engine } from '../../../../libs/topology/engine.js';
import { isEmpty } from '../../../../libs/grid/difference.js';
import { summarise } from '../../../../libs/topology/totals.js';
import { loggedStages } from '../../../support/memory-log.js';
import { randomStory } from '../../../support/random-story.js';

function describeGrid(grid) {
  const rows = (table) =>
    table
      .inOrder()
      .map((slot) => [
        table.id(slot),
        [grid.busIds(table, slot), table.status[slot], table.ownAttributes(slot)],
      ]);
  return [grid.buses, grid.lines, grid.generators].map((table) => new Map(rows(table)));
}

it('turns any grid into any other in one seq, keeping the outages in force', () => {
  let kept = 0;
  for (let seed = 1; seed <= 150; seed++) {
    const story = randomStory(seed);
    const log = loggedStages(story.grid, 1 + (seed % 4));
    for (let seq = 0; seq < 30; seq++) log.submit(story.next());
    log.drain();

    // Another story uses the same ids for other elements.
    const { grid: edition, plain } = randomStory(1000 + seed);
    const { head, alerts, receipts } = log.revise(edition);
    kept += receipts.at(-1).difference.outagesKept;

    for (const kind of ['bus', 'line', 'generator']) {
      for (const { id, now, normally } of story.plain[kind].values()) {
        if (now === normally || !plain[kind].has(id)) continue;
        plain[kind].get(id).now = now;
        edition.apply({ kind, action: now ? 'restore' : 'outage', id });
      }
    }
    expect(describeGrid(log.router.grid), `seed ${seed}`).toEqual(describeGrid(edition));
    expect(head.summary, `seed ${seed}`).toEqual(summarise(31, new Engine(edition).totals()));
    const standing = [...new Map(alerts.map((alert) => [alert.id, alert])).values()];
    const unserved = standing.filter(
      ({ kind, state }) => kind === 'supply-loss' && state !== 'cleared',
    );
    const expected = plain.standing().filter((line) => line.startsWith('supply-loss'));
    expect(unserved.map((alert) => alert.loadMw).sort()).toEqual(
      expected.map((line) => Number(line.split(' ')[2])).sort(),
    );

    const again = log.revise(randomStory(1000 + seed).grid);
    expect([isEmpty(again.receipts.at(-1).difference), again.head.seq]).toEqual([true, 31]);
  }
  expect(kept).toBeGreaterThan(100);
});
