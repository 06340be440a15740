import { expect, it } from 'vitest';
import { describeInBrowser, openPage, soon } from './browser.js';
import { twoSubstations } from './diagram-grid.js';
import { button, expectAccessible, find, reads, serve, shows } from './page.js';

const diagramOf = (page, name) => page.getByRole('group', { name: `One-line diagram of ${name}` });
const focused = (page) => page.evaluate(() => document.activeElement.getAttribute('aria-label'));

/** How much of the marks' layer has the colour of an alarm. */
const redPixels = (page) =>
  page.locator('.sigma-marks').evaluate((canvas) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return data.filter(
      (red, i) => i % 4 === 0 && red > 150 && data[i + 1] < 60 && data[i + 3] > 200,
    ).length;
  });

describeInBrowser('the diagram of a substation', () => {
  it('follows the live grid, the past and a what-if, by keyboard alone', async () => {
    const { url, client } = await serve(twoSubstations());
    const page = await openPage(url);
    await reads(page.locator('#map-description'), '2 substations and 2 lines');
    await find(page, 'corley');
    const corley = diagramOf(page, 'Corley');
    await button(corley, /^Line L1 to Ashby, 60 MW to the busbar/).waitFor();
    await reads(corley, '<b>Town</b>');
    await expectAccessible(page);

    await client.send({ type: 'switch.open', switch: 'QB1' });
    await button(corley, 'Breaker QB1, open, normally closed').waitFor();
    await reads(corley.locator('text[data-level=critical]'), '↓120 MW 12');
    await page.keyboard.press(',');
    await button(corley, 'Breaker QB1, closed').waitFor();
    await page.keyboard.press('l');
    await button(corley, 'Breaker QB1, open, normally closed').waitFor();

    await button(corley, 'Disconnector QT-D, closed').focus();
    await page.keyboard.press('ArrowDown');
    expect(await focused(page)).toBe('Breaker QT, closed');
    await page.keyboard.press('w');
    await page.keyboard.press('Enter');
    await button(corley, 'Busbar C, dead').waitFor();
    await shows(page, 'Unserved load', '120 MW');
    await reads(page.getByRole('region', { name: 'What-if' }), 'Breaker QT (Corley 400 kV) open');
    await expectAccessible(page);
    expect((await client.summary()).seq).toBe(1);
    await page.keyboard.press('Space');
    await button(corley, 'Breaker QT, closed').waitFor();

    await button(corley, 'Go to Ashby').first().press('Enter');
    await diagramOf(page, 'Ashby').waitFor();
    await soon(() => focused(page)).toMatch(/^(Busbar|Disconnector|Breaker)/);
    await soon(() => page.url()).toContain('diagram=bus:');
    await page.reload();
    await button(diagramOf(page, 'Ashby'), 'Breaker QA2, closed').click();
    await soon(() => page.url()).toContain('whatif=switch.outage:QA2');
    await button(page, 'Back to the map').press('Enter');
    await soon(() => focused(page)).toBe('Map');
  });

  it('opens from the map, which shows an overload without an overlay', async () => {
    const { url, client } = await serve(twoSubstations());
    const page = await openPage(url);
    await reads(page.locator('#map-description'), 'at event 0.');
    expect(await redPixels(page)).toBe(0);
    await client.send({ type: 'load.update', load: 'town', mw: 198 });
    await client.send({ type: 'line.update', line: 'L1', ratingMva: 80 });
    await soon(() => redPixels(page)).toBeGreaterThan(1000);

    // The two substations lie at the ends of the map's padding, halfway up.
    const { width, height } = await page.locator('#map').boundingBox();
    const padding = await page.evaluate(
      () => (24 * parseFloat(getComputedStyle(document.documentElement).fontSize)) / 14,
    );
    for (let x = width - padding; !(await diagramOf(page, 'Corley').isVisible()); x -= 8) {
      expect(x).toBeGreaterThan(width / 2);
      await page.locator('#map').hover({ position: { x, y: height / 2 } });
      if (await page.locator('#map.pointing').count()) {
        await page.mouse.down();
        await page.mouse.up();
        await diagramOf(page, 'Corley').waitFor();
      }
    }
    await button(diagramOf(page, 'Corley'), 'Breaker QT, closed').click();
    await reads(page.getByRole('region', { name: 'Inspector' }), 'QT');
  });
});
