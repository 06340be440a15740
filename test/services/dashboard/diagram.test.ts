import { expect, it } from 'vitest';
import { describeInBrowser, openPage, soon } from './browser.js';
import { twoSubstations } from './diagram-grid.js';
import { button, expectAccessible, find, reads, serve, shows } from './page.js';

const diagramOf = (page, name) => page.getByRole('group', { name: `One-line diagram of ${name}` });
const focused = (page) => page.evaluate(() => document.activeElement.getAttribute('aria-label'));

/** The points of the marks' layer that have the colour of an alarm, from left to right. */
const redPoints = (page) =>
  page.locator('.sigma-marks').evaluate((canvas) => {
    const { data, width } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    const points = [];
    for (let i = 0; i < data.length; i += 4) {
      const isRed = data[i] > 150 && data[i + 1] < 60 && data[i + 3] > 200;
      if (isRed) points.push({ x: (i / 4) % width, y: Math.floor(i / 4 / width) });
    }
    return points.sort((a, b) => a.x - b.x);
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

    const linked = () => new URLSearchParams(new URL(page.url()).hash.slice(1)).get('diagram');
    const ofCorley = linked();
    await button(corley, 'Go to Ashby').first().press('Enter');
    await diagramOf(page, 'Ashby').waitFor();
    await soon(() => focused(page)).toMatch(/^(Busbar|Disconnector|Breaker)/);
    await soon(linked).not.toBe(ofCorley);
    expect(linked()).toMatch(/^bus:/);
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
    expect(await redPoints(page)).toEqual([]);
    await client.send({ type: 'line.update', line: 'L1', ratingMva: 40 });
    await soon(() => redPoints(page)).not.toEqual([]);

    // The overloaded line ends at Corley, in the east.
    await page.locator('#map').click({ position: (await redPoints(page)).at(-1) });
    await button(diagramOf(page, 'Corley'), 'Breaker QT, closed').click();
    await reads(page.getByRole('region', { name: 'Inspector' }), 'QT');

    const inspector = await find(page, 'load town');
    await button(inspector, 'What if out?').press('Enter');
    await shows(page, 'Unserved load', '120 MW');
    await reads(
      page.getByRole('region', { name: 'What-if' }),
      'Load <b>Town</b> (Corley 132 kV) out',
    );
    await button(page, 'Back to the map').press('Enter');
    await reads(page.getByRole('list', { name: 'Legend of states' }), 'Load out');
  });
});
