import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Grid } from '../../../libs/grid/grid.js';
import { describeInBrowser, openPage, soon } from './browser.js';
import { button, expectAccessible, reads, serve } from './page.js';

/** Each of 15 towns hangs on two lines, either of which the other's loss overloads. */
function towns() {
  const grid = new Grid();
  const addBus = (id, substationName, more) =>
    grid.addBus(id, { substationId: id, substationName, kv: 132, ...more });
  addBus('hub', 'Ashby');
  grid.addGenerator('G', 'hub', { mw: 1000, maxMw: 5000, vm: 1 });
  for (let n = 1; n <= 15; n++) {
    addBus(`${n}`, n === 15 ? '=Corley' : `Town ${n}`, { loadMw: 110 + 2 * n });
    for (const id of 'ab') grid.addLine(`${n}${id}`, 'hub', `${n}`, { x: 0.001, ratingMva: 100 });
  }
  // Overloaded from the start, and no worse for any loss.
  addBus('mill', 'Mill', { loadMw: 150 });
  grid.addLine('standing', 'hub', 'mill', { x: 0.001, ratingMva: 100 });
  return grid;
}

describeInBrowser('the violations table', () => {
  it('pages, groups, filters and exports the latest round, by keyboard', async () => {
    const { url, client } = await serve(towns());
    const page = await openPage(`${url}/#tab=violations`);
    const table = page.getByRole('table', { name: 'Violations' });
    const [rows, pages] = [table.locator('tbody tr'), page.getByRole('group', { name: 'Pages' })];
    await reads(pages, '1 to 25 of 30');
    expect(await rows.first().innerText()).toMatch(
      /^Loss of line 15[ab] Ashby 132 kV to =Corley 132 kV\s+Overload of line 15[ab] Ashby 132 kV to =Corley 132 kV\s+70%\s+140%/,
    );
    await expectAccessible(page);
    await button(pages, 'Next page').press('Enter');
    await reads(pages, '26 to 30 of 30');
    await reads(rows.last(), '112%');

    const download = page.waitForEvent('download');
    await button(page, 'Export violations as CSV').press('Enter');
    const csv = readFileSync(await (await download).path(), 'utf8')
      .trim()
      .split('\n');
    expect(csv).toHaveLength(31);
    expect(csv[1]).toMatch(/,"overload","line:15[ab]",.*,132,70(\.\d+)?,140(\.\d+)?,100,"%"/);
    expect(csv.join()).not.toContain('standing');

    await page.getByLabel('Grouping').press('ArrowDown');
    await page.getByLabel('Filter violations').fill('corley');
    await soon(() => rows.count()).toBe(2);
    await button(rows.first(), /^Overload of line 15/).press('Enter');
    await button(rows.first(), 'Try it').press('Enter');
    await soon(() => page.url()).toMatch(/whatif=line.outage:15[ab]/);
    await expectAccessible(page);

    await client.send({ type: 'bus.update', bus: '15', loadMw: 50 });
    await page.getByText('Nothing matches.').waitFor();
  });

  it('says that a grid without impedances is not monitored, as the map does', async () => {
    const grid = new Grid();
    for (const id of 'XY') grid.addBus(id);
    grid.addLine('XY', 'X', 'Y');
    const page = await openPage(`${(await serve(grid)).url}/#tab=violations`);
    await reads(page.getByRole('tabpanel'), 'Not monitored');
    await reads(page.getByRole('list', { name: 'Legend of states' }), 'not monitored');
    await reads(
      page.getByRole('group', { name: 'Studies' }),
      'Power flownot monitoredAC N-1not monitored',
    );
  });
});
