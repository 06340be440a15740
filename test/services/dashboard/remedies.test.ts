import { expect, it } from 'vitest';
import { toGraph } from '../../../libs/grid/graphology.js';
import { feederGrid, townGrid } from '../../libs/studies/remedies/grids.js';
import { startMonitor } from '../../support/monitor.js';
import { describeInBrowser, openPage, soon } from './browser.js';
import { button, expectAccessible, reads } from './page.js';

describeInBrowser('remedies on the page', () => {
  it('opens the remedy of an overload as a what-if in one click, and operates nothing', async () => {
    const { monitor, client } = await startMonitor({ grid: toGraph(townGrid({ localMw: 50 })) });
    await client.send([{ type: 'line.outage', line: 'a' }]);
    const page = await openPage(monitor.url);
    const advice = page.getByRole('group', { name: 'Remedies' }).first();
    await button(advice, /^Cures: Set generator local/).waitFor();
    await button(page, /^critical Line a out/).press('Enter');
    await reads(advice, 'Then in its region: highest loading 99');
    await expectAccessible(page);
    await button(advice, /^Cures: Set generator local/).press('Enter');
    const table = page.getByRole('table', { name: 'Before and after' });
    await soon(() => table.textContent()).toMatch(/12\d(\.\d+)?%\s*99(\.\d+)?%/);
    expect((await client.summary()).seq).toBe(1);
  });

  it('shows the checked restoration of a supply loss until the supply is back', async () => {
    const grid = feederGrid();
    grid.lines.assign(grid.lines.find('b1'), { ratingMva: 4.5 });
    const { monitor, client } = await startMonitor({ grid: toGraph(grid) });
    const page = await openPage(monitor.url);
    await client.send([{ type: 'line.outage', line: 'a1' }]);
    const restoration = button(page, /^Restores only 1 MW/);
    await restoration.waitFor();
    await client.send([{ type: 'line.restore', line: 'a1' }]);
    await restoration.waitFor({ state: 'detached' });
    expect((await client.summary()).seq).toBe(2);
  });
});
