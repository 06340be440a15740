import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeInBrowser, openPage, soon } from './browser.js';
import { gridwarden, listening, scratchFolder } from '../../support/processes.js';

describeInBrowser('the attack panel', () => {
  it('cancels a running attack, and frees its thread for the next', async () => {
    const folder = scratchFolder();
    const grid = join(folder, 'mesh.txt');
    // One meshed block, whose cascade takes far longer than the test waits.
    const shape = ['--buses', 4000, '--mu', 1, '--sigma', 0];
    await gridwarden('generate', 'lognormal', ...shape, '--out', grid);
    const { url } = await listening('serve', '--grid', grid, '--data', join(folder, 'data'));
    const page = await openPage(`${url}/#tab=attack`);
    const button = (name) => page.getByRole('button', { name, exact: true });

    // A gateway has two threads for long studies, so two that went on would shut the last one out.
    for (let round = 0; round < 2; round++) {
      const asked = page.waitForRequest('**/attack');
      await button('Run cascading').click();
      await asked;
      const dropped = page.waitForEvent('requestfailed');
      await button('Cancel').click();
      expect((await dropped).url()).toMatch(/attack$/);
    }
    await button('Run degree').click();
    await soon(() => page.getByRole('row', { name: /Degree/ }).textContent()).toMatch(/\d%/);
    expect(await page.getByRole('tabpanel').getByRole('alert').count()).toBe(0);
  });
});
