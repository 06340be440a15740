import { Client } from 'gridwarden';
import { it } from 'vitest';
import { describeInBrowser, openPage, soon } from '../services/dashboard/browser.js';
import { button, expectAccessible, find, reads, shows } from '../services/dashboard/page.js';
import { outage, smallGrid } from '../support/small-grid.js';
import { Drill } from './drill.js';
import { describeWithServers } from './servers.js';

describeWithServers('the dashboard of a cluster', (servers) =>
  describeInBrowser('in a browser', () => {
    it('shows what was done through another gateway, and acts through its own', async () => {
      const drill = new Drill(servers, { grid: smallGrid() }, ['--partitions', 2]);
      const [first, second] = await drill.startAll('all', 'gateway');
      const other = new Client(first.url);
      const page = await openPage(second.url);
      await drill.send(outage('CD', { cause: 'ice' }));
      await shows(page, 'Unserved load', '120 MW');
      await button(page, /^critical Line CD out \(ice\)/).press('a');
      await soon(async () => (await other.incidents()).incidents[0]).toMatchObject({
        title: 'Line CD out (ice)',
        unacknowledged: 0,
      });
      await other.addNote({ element: 'line:CD', text: 'crew at tower 9' });
      for (const [key, name, text] of [
        ['5', 'outages', 'Line CD'],
        ['6', 'journal', 'Acknowledged'],
        ['7', 'notes', 'crew at tower 9'],
      ]) {
        await page.keyboard.press(key);
        await reads(page.getByRole('table', { name }), text);
      }
      await expectAccessible(page);

      const panel = page.getByRole('tabpanel');
      for (const [key, text] of [
        ['8', 'Not monitored'],
        ['4', 'Not monitored'],
        ['2', 'would split an island'],
        ['3', 'from event 1'],
      ]) {
        await page.keyboard.press(key);
        await reads(panel, text);
      }
      // This grid has no impedances, and the refusals must come through the gateway.
      await page.keyboard.press('9');
      await button(page, 'Rank cascades').press('Enter');
      await reads(panel.getByRole('alert'), 'impedance');
      await page.keyboard.press('n');
      await reads(panel, 'Studies each period');
      await button(await find(page, 'line CD'), 'Diagram').press('Enter');
      await page.getByRole('group', { name: /^One-line diagram/ }).waitFor();
      await expectAccessible(page);
    });
  }),
);
