import { Client } from 'gridwarden';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { toNativeJson } from '../../libs/formats/json/read.js';
import { gridwarden, listening, parseLines, scratchFile } from '../support/processes.js';
import { outage, restore, smallGrid } from '../support/small-grid.js';
import { clusterFlags, until } from './drill.js';
import { describeWithServers, newName } from './servers.js';

describeWithServers('two gateways of a cluster', (servers) => {
  it('share alarms, subscriptions, studies, the past and new editions', async () => {
    const delivered = [];
    const receiver = createServer(async (request, response) => {
      delivered.push((await json(request)).alert.id);
      response.end();
    });
    await once(receiver.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void receiver.close().closeAllConnections());
    const url = `http://127.0.0.1:${receiver.address().port}/`;
    const config = scratchFile(
      'config.json',
      JSON.stringify({ webhooks: [{ url, secret: '0123456789abcdef' }] }),
    );

    const flags = ['serve', ...clusterFlags(servers, newName()), '--config', config];
    const whole = await listening(
      ...flags,
      '--grid',
      scratchFile('grid.json', toNativeJson(smallGrid())),
    );
    const second = await listening(...flags, '--role', 'gateway');
    const [one, other] = [new Client(whole.url), new Client(second.url)];
    const subscription = JSON.stringify({ url, filter: { kind: ['supply-loss'] } });
    await fetch(`${second.url}/api/v1/subscriptions/pager`, { method: 'PUT', body: subscription });

    await one.send([outage('CD'), restore('CD'), outage('AB')]);
    await one.acknowledge('islanding-1-1');
    await one.shelve('supply-loss-1-2', { minutes: 5, by: 'desk 1' });
    await until(async () => {
      const alerts = await other.alerts();
      expect(alerts.find(({ id }) => id === 'supply-loss-1-2')).toMatchObject({
        shelved: { by: 'desk 1' },
      });
      expect(alerts.map(({ id }) => id)).not.toContain('islanding-1-1');
      expect(alerts.map(({ message }) => message).join()).toMatch(
        /With line AB out, losing line CA/,
      );
      expect(delivered).toEqual(Array(3).fill('supply-loss-1-2'));
    });

    expect((await other.history({ seq: 1 })).summary.unservedMw).toBe(120);
    expect((await other.whatIf([outage('CA')])).after).toMatchObject({ seq: 4, unservedMw: 150 });
    expect((await other.whatIf([restore('FB')], { seq: 1 })).after.unservedMw).toBe(0);
    expect(await other.study('contingencies', { depth: 1 })).toMatchObject({
      seq: 3,
      counts: { 1: 6 },
    });
    const replayed = await gridwarden('replay', '--url', second.url, '--json');
    expect(parseLines(replayed.stdout).map(({ summary }) => summary.unservedMw)).toEqual([
      120, 0, 0,
    ]);

    const edition = smallGrid();
    edition.addLine('QA', 'Q', 'A');
    expect(await other.load(toNativeJson(edition))).toMatchObject({ seq: 4, applied: true });
    expect(await one.summary({ seq: 4 })).toMatchObject({ islands: 1, outages: 1 });
  });
});
