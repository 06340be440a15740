import { Client } from 'gridwarden';
import { it } from 'vitest';
import { describeInBrowser, openPage, soon } from '../services/dashboard/browser.js';
import { button, expectAccessible, reads, shows } from '../services/dashboard/page.js';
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
    });
  }),
);
