import { expect, it } from 'vitest';
import { demoGrid } from '../../../libs/generators/demo-grid.js';
import { listening, scratchFile } from '../../support/processes.js';
import { outage, restore, smallGrid } from '../../support/small-grid.js';
import { describeInBrowser, openPage, soon } from './browser.js';
import { button, expectAccessible, find, reads, serve, shows } from './page.js';

const mapReaches = (page, seq) => reads(page.locator('#map-description'), `at event ${seq}.`);

/** Whether anything on the map is drawn in the colour of an outage. */
const mapIsAlarmed = (page) =>
  page.locator('.sigma-marks').evaluate((canvas) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return data.some((red, i) => i % 4 === 0 && red > 150 && data[i + 1] < 60 && data[i + 3] > 200);
  });

describeInBrowser('the dashboard', () => {
  it('takes an outage to an alarm, to the shelf, and to its acknowledgement', async () => {
    const { url, client } = await serve();
    const page = await openPage(url);
    await mapReaches(page, 0);
    expect(await mapIsAlarmed(page)).toBe(false);

    const update = page.waitForResponse(/api\/v1\/map\?.*since=/);
    await client.send(outage('EF', { cause: 'lightning' }));
    await shows(page, 'Unserved load', '50 MW');
    expect(await (await update).json()).toMatchObject({ reset: false, buses: [{ id: 'F' }] });
    await soon(() => mapIsAlarmed(page)).toBe(true);

    const supplyLoss = async () =>
      (await client.alerts()).find(({ kind }) => kind === 'supply-loss');
    await page.getByLabel('Your name').fill('desk 1');
    await button(page, /^critical Line EF out \(lightning\)/).click();
    await button(page, /^warning Loss of supply/).click();
    await soon(() => page.url()).toContain('mark=line:EF&mark=bus:F');
    await page.getByLabel('Note or reason').fill('crew on site');
    await button(page, 'Shelve for').click();
    await reads(page.getByRole('region', { name: 'Shelved alarms' }), 'by desk 1: crew on site');
    await button(page, 'Unshelve').click();
    await page.getByRole('region', { name: 'Shelved alarms' }).waitFor({ state: 'detached' });
    await button(page, /^warning Loss of supply/).press('a');
    await soon(supplyLoss).toMatchObject({ acknowledged: true, acknowledgement: { by: 'desk 1' } });

    // The islanding clears unacknowledged, so it stays, and is there after a reload too.
    await client.send(restore('EF'));
    await shows(page, 'Unserved load', '0 MW');
    await page.reload();
    await reads(page.getByRole('list', { name: 'Cleared alarms' }), 'Line EF out');
    const tile = page.getByRole('group', { name: 'Unacknowledged' });
    await reads(tile, 'cleared');
    await button(page, 'Acknowledge all').click();
    await shows(page, 'Unacknowledged', '0');
    await soon(() => tile.textContent()).not.toContain('cleared');
  });

  it('tries a what-if by clicking on the map, and leaves the live grid alone', async () => {
    const { url, client } = await serve();
    const page = await openPage(url);
    await button(await find(page, 'line DE'), 'What if out?').click();
    await page.getByText('What-if: not live').waitFor();
    await shows(page, 'Unserved load', '90 MW');
    await reads(page.getByRole('table', { name: 'Before and after' }), 'Unserved0 MW90 MW');
    await soon(() => mapIsAlarmed(page)).toBe(true);

    // A search puts its match in the middle of the map.
    const { x, y, width, height } = await page.locator('#map').boundingBox();
    const before = page.url();
    await reads(await find(page, 'FB'), 'Normally open');
    await soon(() => new URL(page.url()).hash.split('camera')[1]).not.toBe(
      before.split('camera')[1],
    );
    await page.mouse.click(x + width / 2, y + height / 2);
    await reads(page.getByRole('region', { name: 'What-if' }), 'Line FB in');
    await shows(page, 'Unserved load', '0 MW');

    await soon(() => page.url()).toContain('whatif=line.outage:DE&whatif=line.restore:FB');
    await page.reload();
    await shows(page, 'Elements out', '1');
    await button(page, 'Back to live').click();
    await shows(page, 'Elements out', '0');
    expect(await client.summary()).toMatchObject({ seq: 0, unservedMw: 0 });
  });

  it('scrubs and plays back the past', async () => {
    const { url, client } = await serve();
    await client.send([outage('EF'), outage('CD', { cause: 'ice' }), restore('CD'), restore('EF')]);
    const page = await openPage(url);
    await reads(page.getByRole('figure').first(), 'peak 120 MW');
    await page.getByRole('slider').fill('2');
    await page.getByText('The past: not live').waitFor();
    await shows(page, 'Unserved load', '120 MW');
    await reads(page.getByRole('list', { name: 'Standing alarms' }), 'Line CD out (ice)');
    await soon(() => mapIsAlarmed(page)).toBe(true);
    const inspector = await find(page, 'CD');
    await reads(inspector, 'Outage: ice');
    expect(await inspector.textContent()).not.toContain('Restore');

    await button(page, 'Play').click();
    await mapReaches(page, 4);
    await button(page, 'Play').waitFor();
    await shows(page, 'Unserved load', '0 MW');
    await soon(() => mapIsAlarmed(page)).toBe(false);
  });

  it('says that the connection is lost, and recovers by itself', async () => {
    const { url, client, server, data } = await serve();
    await client.send(outage('EF'));
    const page = await openPage(url);
    await shows(page, 'Unserved load', '50 MW');
    await server.kill('SIGKILL');
    await reads(page.getByRole('alert').first(), 'Connection lost');
    await expectAccessible(page);

    await listening('serve', '--data', data, '--port', new URL(url).port);
    await client.send(outage('DE'));
    await shows(page, 'Unserved load', '90 MW');
    await mapReaches(page, 2);
    await reads(page.getByRole('list', { name: 'Standing alarms' }), 'Line DE out');
    expect(await page.getByText('Connection lost').count()).toBe(0);
  });

  it('warns of a study that has stopped moving, and of a gateway without a feed', async () => {
    const { url } = await serve();
    const page = await openPage(url);
    await page.clock.install();
    const studies = [{ study: 'flow', partition: 0, seq: 3, lagging: true }];
    await page.route('**/api/v1/studies?*', (route) =>
      route.fulfill({ json: { seq: 9, studies } }),
    );
    let stream;
    await page.routeWebSocket(
      /stream/,
      (socket) => (stream = { page: socket, server: socket.connectToServer() }),
    );
    await page.reload();
    await reads(page.getByRole('group', { name: 'Studies' }), 'at event 3');
    await page.clock.setSystemTime(Date.now() + 60_000);
    await page.getByText('Stale study').waitFor();
    await page.unrouteAll();
    await page.getByText('Stale study').waitFor({ state: 'detached' });

    stream.server.onMessage(() => {});
    stream.page.send(JSON.stringify({ type: 'heartbeat', stale: 'the broker is silent' }));
    await page.getByText('the broker is silent').waitFor();
    stream.page.send(JSON.stringify({ type: 'heartbeat' }));
    await page.getByText('no current feed').waitFor({ state: 'detached' });
  });

  it('shows a bus named <script> as text', async () => {
    const [id, name] = ['<script>alert(1)</script>', '<img src=x onerror=alert(2)>'];
    const grid = smallGrid();
    grid.addBus(id, { name, loadMw: 7 });
    grid.addBus('__proto__');
    grid.addLine('<b>', 'A', id);
    grid.addLine('constructor', 'A', '__proto__');
    const { url, client } = await serve(grid);
    await client.send(outage('<b>', { cause: '<i>wind</i>' }));
    const page = await openPage(url);
    await button(page, /^warning Line <b> out \(<i>wind<\/i>\)/).click();
    await reads(page.getByRole('list', { name: 'Standing alarms' }), id);
    const inspector = await find(page, '<script>');
    await reads(inspector, `Bus ${id}${name}`);
    await reads(inspector, 'No path to a generator');
    await mapReaches(page, 1);
    expect(await page.locator('main :is(script, img, b, i)').count()).toBe(0);
    expect((await fetch(url)).headers.get('content-security-policy')).toContain(
      "script-src 'self';",
    );
  });

  it('asks for a token, keeps it out of addresses, and lets a viewer only look', async () => {
    const token = 'viewer-0123456789+/=?';
    const config = scratchFile(
      'config.json',
      JSON.stringify({ tokens: [{ role: 'viewer', token }] }),
    );
    const { url } = await serve(smallGrid(), '--config', config);
    const page = await openPage(url);
    const addresses = [];
    page.on('request', (request) => addresses.push(request.url()));
    page.on('websocket', (socket) => addresses.push(socket.url()));
    for (const [typed, outcome] of [
      ['wrong', /Refused/],
      [token, /A viewer cannot acknowledge/],
    ]) {
      await page.getByLabel('Access token').fill(typed);
      await button(page, 'Sign in').click();
      await page.getByText(outcome).waitFor();
    }
    await shows(page, 'Islands', '2');
    expect([page.url(), ...addresses].join()).not.toContain('0123456789');
  });

  it('shows the power flow, and its worst contingency on the map', async () => {
    const grid = demoGrid({ buses: 60 });
    grid.lines.setNumber('ratingMva', 0, 1);
    const { url } = await serve(grid);
    const page = await openPage(`${url}/#overlay=loading&tab=contingencies`);
    await reads(page.getByRole('list', { name: 'Legend of Loading' }), 'Over 100%');
    await mapReaches(page, 0);
    await shows(page, 'Overloads', '1');
    const [, loading] = /highest (\S+%)/.exec(
      await page.getByRole('group', { name: 'Overloads' }).textContent(),
    );
    await reads(page.getByRole('figure').nth(2), `peak ${loading}`);
    await page.getByRole('combobox', { name: 'Study' }).selectOption('One line, by power flow');
    await page.getByText('would do harm').waitFor();
    const worst = page.getByRole('rowheader').first();
    const [, line] = /^Line (\d+)/.exec(await worst.textContent());
    await worst.click();
    await soon(() => page.url()).toContain(`mark=line:${line}`);
  });

  it('has every panel and overlay accessible, in both themes', async () => {
    const { url, client } = await serve();
    await client.send([outage('CD'), outage('PQ')]);
    const page = await openPage(`${url}/#select=bus:B&overlay=betweenness`);
    await button(page, /^critical Line CD out/).click();
    await button(page, /^critical Loss of supply/).click();
    await reads(page.getByRole('region', { name: 'Inspector' }), 'Betweenness');
    await page.getByRole('list', { name: 'Legend of Betweenness' }).waitFor();
    await expectAccessible(page);
    await page.keyboard.press('t');
    await soon(() => page.locator('html').getAttribute('data-theme')).toBe('dark');
    await expectAccessible(page);

    await page.keyboard.press('2');
    await page.getByRole('combobox', { name: 'Study' }).selectOption('One bus');
    const firstRow = page.getByRole('tabpanel').getByRole('rowheader').first();
    await reads(firstRow, 'Bus A');
    await button(page, 'MW lost').click();
    await soon(() => firstRow.textContent()).not.toContain('Bus A');
    await button(page.getByRole('tabpanel'), 'Bus A').click();
    await button(page, 'Try it').click();
    await shows(page, 'Unserved load', '155 MW');
    await expectAccessible(page);

    await page.keyboard.press('t');
    await page.keyboard.press('3');
    await button(page, 'Cascading').waitFor();
    await button(page, 'Loading').click();
    await reads(page.getByRole('list', { name: 'Legend of Loading' }), 'Not available');
    await expectAccessible(page);
  });
});
