import { spawnSync } from 'node:child_process';
import { expect, it, onTestFinished } from 'vitest';
import { freePort, launch } from '../../../scripts/local/daemon.js';
import { toPostables } from '../../../services/alerter/webhooks/alertmanager.js';
import { startMonitor } from '../../support/monitor.js';
import { describeUnless } from '../../support/outside-programs.js';
import { eventually, scratchFile, scratchFolder } from '../../support/processes.js';
import { outage, restore } from '../../support/small-grid.js';

const command = 'prometheus-alertmanager';
const [username, password] = ['warden', 'two words'];
const BCRYPT_OF_PASSWORD = '$2b$04$9U2up0M2Y.bnA7Hc.UFd3ujh3nx1KvR4GcNvX9./osaU9YQK35USa';

it('ends an alert under the labels that an earlier release gave it', () => {
  const labels = { alertname: 'islanding', service: 'gridwarden', id: 'a', severity: 'warning' };
  const alert = { id: 'a', kind: 'islanding', severity: 'warning', state: 'cleared', buses: [] };
  const sent = toPostables(alert, { labels, startsAt: 'then' }, 'now', { name: 'n', logId: 'l' });
  expect(sent.map((item) => [item.labels, item.endsAt])).toEqual([[labels, 'now']]);
});

describeUnless(spawnSync(command, ['--version']).error && command, 'a real Alertmanager', () => {
  it("takes basic authentication, and keeps two monitors' alerts apart", async () => {
    const [port, folder] = [await freePort(), scratchFolder()];
    const routes = { route: { receiver: 'none' }, receivers: [{ name: 'none' }] };
    const web = { basic_auth_users: { [username]: BCRYPT_OF_PASSWORD } };
    const args = [
      `--config.file=${scratchFile('routes.yml', JSON.stringify(routes))}`,
      `--web.config.file=${scratchFile('web.yml', JSON.stringify(web))}`,
      `--web.listen-address=127.0.0.1:${port}`,
      `--storage.path=${folder}`,
      '--cluster.listen-address=',
    ];
    const daemon = await launch({ name: command, command, args, folder, port, ready: /Listening/ });
    onTestFinished(() => daemon.stop('SIGKILL'));
    const url = `http://127.0.0.1:${port}/api/v2/alerts`;
    const headers = { authorization: `Basic ${btoa(`${username}:${password}`)}` };
    const logs = async () =>
      (await (await fetch(url, { headers })).json()).map(({ labels }) => labels.log);

    const config = { webhooks: [{ url, secret: 'sixteen-characters', username, password }] };
    const body = JSON.stringify({ url, format: 'alertmanager', filter: { kind: ['islanding'] } });
    const monitors = [await startMonitor({ config }), await startMonitor({ config })];
    for (const { call, client } of monitors) {
      await call('subscriptions/am', { method: 'PUT', body });
      await client.send(outage('CD'));
    }
    await eventually(async () => expect(new Set(await logs()).size).toBe(2));
    expect((await fetch(url)).status).toBe(401);
    await monitors[0].client.send(restore('CD'));
    await eventually(async () => expect(await logs()).toHaveLength(1));
  });
});
