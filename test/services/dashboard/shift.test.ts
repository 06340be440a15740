import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Random } from '../../../libs/graph/random/random.js';
import { scratchFile } from '../../support/processes.js';
import { outage, restore, smallGrid } from '../../support/small-grid.js';
import { substationGrid } from '../../support/substation-grid.js';
import { describeInBrowser, openPage, soon } from './browser.js';
import { button, expectAccessible, find, reads, serve, shows } from './page.js';

const QUIET = ['--connectivity-loss', '1', '--region-loss', '1'];
const list = (page, name) => page.getByRole('list', { name, exact: true });
const titles = (page) =>
  list(page, 'Standing alarms').locator('.group > .row .title').allTextContents();

async function exported(page, name) {
  const download = page.waitForEvent('download');
  await button(page, `Export ${name} as CSV`).press('Enter');
  return readFileSync(await (await download).path(), 'utf8');
}

/** Runs in the page: notes each tone, and lets it play. */
function noteTones() {
  const { start } = OscillatorNode.prototype;
  window.tones = [];
  OscillatorNode.prototype.start = function (when) {
    window.tones.push(this.frequency.value);
    start.call(this, when);
  };
}

describeInBrowser('a shift at the dashboard', () => {
  it('ranks, filters, sounds, shelves and records incidents, by keyboard', async () => {
    const { url, client } = await serve(smallGrid(), ...QUIET);
    const page = await openPage(url);
    const { keyboard } = page;
    await page.evaluate(noteTones);
    const tones = () => page.evaluate('tones');
    await shows(page, 'Overloads', '–');
    await reads(page.getByRole('group', { name: 'Overloads' }), 'not monitored');
    await keyboard.press('1');
    const flap = [outage('PQ'), restore('PQ')];
    await client.send([
      outage('CD', { cause: '=ice' }),
      outage('AB'),
      ...flap,
      ...flap,
      outage('PQ'),
    ]);
    await soon(() => titles(page)).toEqual(['Line CD out (=ice)', 'Line PQ out']);
    await reads(list(page, 'Standing alarms'), '120 MW unserved');
    await reads(list(page, 'Standing alarms'), 'chatter ×3');
    await reads(page.locator('.alarms'), 'Line AB out');
    await soon(tones).toContain(880);
    await keyboard.press('s');
    await soon(() => button(page, 'Mute the alarm').getAttribute('aria-pressed')).toBe('true');
    await page.evaluate('tones.length = 0');
    await expectAccessible(page);

    await page.getByLabel('Order').selectOption('Newest first');
    await soon(() => titles(page)).toEqual(['Line PQ out', 'Line CD out (=ice)']);
    await keyboard.press('f');
    await keyboard.type('line pq');
    await soon(() => titles(page)).toEqual(['Line PQ out']);
    await page.getByText('The filter hides 2 incidents, 1 critical').waitFor();
    await button(page, /^warning Line PQ out/).press('Enter');
    await keyboard.press('j');
    await keyboard.press('Enter');
    await page.getByLabel('Note or reason').fill('relay test');
    await button(page, 'Shelve for').press('Enter');
    const shelf = page.getByRole('region', { name: 'Shelved alarms' });
    await reads(shelf, '3 times');
    await client.send([restore('PQ'), outage('PQ')]);
    await reads(shelf, '4 times');
    await button(page, 'Acknowledge these').press('Enter');
    await soon(
      async () => (await client.journal({ type: ['acknowledgement'] })).entries,
    ).toHaveLength(1);
    const critical = (await client.alerts()).filter(({ severity }) => severity === 'critical');
    expect(critical.map(({ acknowledged }) => acknowledged)).toEqual([false, false]);
    await button(page, 'Show all').press('Enter');
    expect(await exported(page, 'alarms')).toContain('"Line CD out (=ice)","120 MW unserved"');

    await keyboard.press('5');
    await reads(page.getByRole('table', { name: 'outages' }), 'Line CD bus C to D=ice');
    await button(page, 'Equipment').press('Enter');
    expect(await exported(page, 'outages')).toMatch(/"Line AB",.*\r\n.*"Line CD","'=ice"/);
    await expectAccessible(page);

    await button(page, 'Line CD').press('Enter');
    await page.getByLabel('New note').fill('<b>crew</b> at tower 9');
    await keyboard.press('Enter');
    await button(page, /^Remove the note/).focus();
    await keyboard.press('7');
    await reads(page.getByRole('table', { name: 'notes' }), 'Line CD<b>crew</b> at tower 9');
    await expectAccessible(page);

    await keyboard.press('6');
    const journal = page.getByRole('table', { name: 'journal' });
    await reads(journal, 'for 60 min: relay test');
    await journal.getByTitle('Look back at event 1').press('Enter');
    await reads(page.locator('.banner.mode'), 'Outage of line CD (bus C to D; =ice).');
    await expectAccessible(page);
    expect(await tones()).toEqual([]);
  });

  it('shows the check, rejections and doubtful points, and overrides a breaker', async () => {
    const grid = substationGrid(new Random(1));
    const points = scratchFile(
      'points.csv',
      'point,kind,element,quantity,open,closed\nP1,load,d1,mw,,\nP2,switch,s0,status,0,1\n',
    );
    const { url, client } = await serve(grid, '--points', points);
    const values = [
      { point: 'P1', value: 9, quality: 'invalid' },
      { point: 'P2', value: 1 },
    ];
    await client.send([
      { type: 'telemetry', values },
      { type: 'load.outage', load: 'd1' },
      outage('nowhere'),
    ]);
    const page = await openPage(url);
    await button(page, /^warning Load d1 out.*doubtful/).press('Enter');
    await button(page, 'P1 (invalid)').press('Enter');
    await reads(page.getByRole('region', { name: 'Inspector' }), 'The last good value is kept');

    await page.keyboard.press('8');
    await reads(page.getByRole('table', { name: 'check' }), 'Not monitored');
    await expectAccessible(page);
    await page.getByLabel('List', { exact: true }).selectOption('Rejected events');
    await reads(page.getByRole('table', { name: 'rejections' }), 'unknown line "nowhere"');
    await page.getByLabel('List', { exact: true }).selectOption('Doubtful points');

    const inspector = await find(page, 'switch s0');
    await reads(inspector, 'Breaker s0S0 132 kVClosed');
    await button(inspector, 'Override P2').press('Enter');
    await inspector.getByLabel('Value').selectOption('open');
    await inspector.getByLabel('Reason').fill('seen on site');
    await expectAccessible(page);
    await page.keyboard.press('Enter');
    await reads(inspector, 'Open, normally closed');
    await reads(
      page.getByRole('table', { name: 'points' }),
      'P2Breaker s0 (S0 132 kV)openoverridden',
    );
    expect((await client.journal({ type: ['override'] })).entries).toMatchObject([
      { text: 'Point P2 overridden: seen on site (set to open)', element: 'switch:s0' },
    ]);
    await page.getByRole('combobox', { name: /Find/ }).fill('S3');
    await page.getByRole('option', { name: 'Substation S3' }).waitFor();
  });
});
