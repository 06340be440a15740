import { expect, it } from 'vitest';
import { toNativeJson } from '../../../libs/formats/json/read.js';
import { corridor } from '../../libs/studies/cascade/corridor.js';
import { gridwarden, scratchFile } from '../../support/processes.js';
import { describeInBrowser, openPage, soon } from './browser.js';
import { button, expectAccessible, reads, serve } from './page.js';

const HOUR_MS = 3_600_000;
const hours = (n) => new Date(Date.now() + n * HOUR_MS).toISOString();
const schedule = `line,start,end,cause\na,${hours(-2)},${hours(30)},<b>Painting</b>\nb,${hours(20)},${hours(50)},\n`;

async function press(page, control) {
  await control.focus();
  await page.keyboard.press('Enter');
}

it('gives the same cascades and plans by command and by route, also for a past state', async () => {
  const grid = corridor([45, 45, 110]);
  const files = [
    scratchFile('corridor.json', toNativeJson(grid)),
    scratchFile('work.csv', schedule),
  ];
  const { client } = await serve(grid);
  await client.send([{ type: 'line.outage', line: 'c' }]);
  const printed = async (...args) => JSON.parse((await gridwarden(...args, '--json')).stdout);

  const course = await client.cascade({ lines: ['c'], seq: 0 });
  expect(course.stages.map(({ tripped }) => tripped)).toEqual([['c'], ['a', 'b']]);
  expect(await printed('cascade', files[0], '--lines', 'c')).toEqual(course);
  expect(await client.get('cascade', { lines: 'c', seq: 0 })).toEqual(course);
  expect(await printed('cascade', files[0])).toEqual(await client.rankCascades({ seq: 0 }));
  const plan = await client.plan({ schedule: { text: schedule }, seq: 0 });
  expect(plan.periods).toHaveLength(3);
  expect(plan).toMatchObject(await printed('plan', ...files));
  const outages = [{ kind: 'line', id: 'a', from: hours(0), to: null }];
  expect(await client.plan({ outages })).toMatchObject({
    seq: 1,
    periods: [{ to: null, status: 'at-risk' }],
  });
  await expect(client.cascade({ lines: ['z'] })).rejects.toMatchObject({ status: 400 });
  await expect(client.plan({})).rejects.toThrow('give one of outages');
}, 120_000);

describeInBrowser('the planning views', () => {
  it('ranks cascades and plays one, by keyboard', async () => {
    const { url } = await serve(corridor([40, 30, 45, 90]));
    const page = await openPage(url);
    await page.getByRole('tab', { name: 'Cascades' }).waitFor();
    await page.keyboard.press('9');
    await press(page, button(page, 'Rank cascades'));
    const table = page.getByRole('table', { name: 'cascades' });
    await reads(table.getByRole('row', { name: /Line a/ }), '3100');
    await press(page, button(table, /Line a/));
    const player = page.getByRole('group', { name: 'Stages' });
    await reads(player, 'stage 1 of 4');
    for (let stage = 1; stage < 4; stage++) await press(page, button(player, 'Next stage'));
    await reads(player, '100 MW lost');
    await press(page, page.getByText('Assumptions'));
    await page.getByText('taken to black out').waitFor();
    await expectAccessible(page);
  });

  it('waits for the settings of the first round, and never ranks without them', async () => {
    const { url } = await serve(corridor([40, 30, 45, 90]));
    const page = await openPage(`${url}/#tab=cascades`);
    const json = { seq: 0, studies: [], security: { state: 'starting', settings: {} } };
    await page.route('**/api/v1/studies', (route) => route.fulfill({ json }), { times: 2 });
    const ranking = page.waitForRequest(/cascade\/ranking/);
    await press(page, button(page, 'Rank cascades'));
    expect((await ranking).postDataJSON()).toMatchObject({
      include: ['lines', 'generators'],
      distributedSlack: true,
    });
  });

  it('shows a schedule as a timeline against the live state, by keyboard', async () => {
    const { url, client } = await serve(corridor([110, 110, 110]));
    const page = await openPage(`${url}/#tab=plan`);
    const open = async (name, text) => {
      const chooser = page.waitForEvent('filechooser');
      await press(page, page.locator('input[type=file]'));
      await (await chooser).setFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });
    };
    await open('wrong.csv', schedule.replace('\nb,', '\nz,'));
    await reads(page.getByRole('tabpanel').getByRole('alert'), 'wrong.csv:3: unknown line "z"');
    await open('work.csv', schedule);
    await page.getByText('1 of 3 periods at risk, 1 conflict').waitFor();
    const chosen = page.getByRole('region', { name: 'Chosen period' });
    await reads(chosen, '100 MW lost');
    const first = page
      .getByRole('list', { name: 'Scheduled outages' })
      .getByRole('listitem')
      .first();
    await reads(first, '<b>Painting</b> due, but in service');
    await client.send([{ type: 'line.outage', line: 'a' }]);
    await reads(first, 'out now');
    await expectAccessible(page);

    await page.getByRole('radio', { checked: true }).focus();
    await page.keyboard.press('ArrowLeft');
    await reads(chosen, 'No added risk');
    await page.keyboard.press('ArrowRight');
    await press(page, button(chosen, 'Open as what-if'));
    await soon(() => page.url()).toContain('whatif=line.outage:a&whatif=line.outage:b');
  });
});
