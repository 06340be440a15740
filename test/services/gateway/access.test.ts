import { Client } from 'gridwarden';
import { once } from 'node:events';
import { request } from 'node:http';
import { expect, it } from 'vitest';
import WebSocket from 'ws';
import { entryFor } from '../../../libs/runtime/allow-list.js';
import { readConfig } from '../../../libs/runtime/config.js';
import { startMonitor } from '../../support/monitor.js';
import {
  eventually,
  gridwarden,
  launch,
  listening,
  scratchFile,
  scratchFolder,
} from '../../support/processes.js';
import { outage } from '../../support/small-grid.js';

const roles = ['viewer', 'operator', 'producer'];
const tokenOf = (role) => `${role}-0123456789abcdef`;
const config = {
  tokens: roles.map((role) => ({ name: `the ${role}`, role, token: tokenOf(role) })),
};

it('gives each role its own routes, and nothing without a token', async () => {
  const { monitor, call } = await startMonitor({ config });
  const routes = [
    ['POST', 'events', outage('CD'), ['producer']],
    ['PUT', 'grid?dryRun=true', { nodes: [{ key: 'A' }], edges: [] }, ['producer']],
    ['GET', 'access', undefined, roles],
    ['GET', 'summary', undefined, ['viewer', 'operator']],
    ['POST', 'whatif', { events: [] }, ['viewer', 'operator']],
    ['POST', 'contingencies', {}, ['viewer', 'operator']],
    ['POST', 'alerts/islanding-1-1/ack', { by: 'night shift' }, ['operator']],
    ['POST', 'alerts/islanding-1-1/shelve', { minutes: 5 }, ['operator']],
    ['GET', 'subscriptions', undefined, ['operator']],
  ];
  for (const [method, path, body, allowed] of routes) {
    const status = async (headers) =>
      (await call(path, { method, headers, body: body && JSON.stringify(body) })).status;
    expect([await status({}), await status({ authorization: 'Bearer wrong' })], path).toEqual([
      401, 401,
    ]);
    for (const role of roles) {
      const expected = allowed.includes(role) ? 200 : 403;
      expect(await status({ authorization: `Bearer ${tokenOf(role)}` }), `${role} ${path}`).toBe(
        expected,
      );
    }
  }
  const [alert] = await new Client(monitor.url, { token: tokenOf('viewer') }).alerts();
  expect(alert).toMatchObject({
    acknowledgement: { by: 'night shift (the operator)' },
    shelved: { by: 'the operator' },
  });
  expect((await call('/healthz')).status).toBe('ok');
});

it("takes a browser's token as a subprotocol, and does not echo it", async () => {
  const url = `${(await startMonitor({ config })).monitor.url}/api/v1/stream`;
  expect((await once(new WebSocket(url), 'error'))[0].message).toMatch(/401/);
  const socket = new WebSocket(url, [
    `bearer.${Buffer.from(tokenOf('viewer')).toString('base64url')}`,
    'gridwarden',
  ]);
  await once(socket, 'message');
  expect(socket.protocol).toBe('gridwarden');
  socket.terminate();
});

it('refuses a Host that is not its own, on loopback too', async () => {
  const { monitor, client } = await startMonitor({ config: { hosts: ['grid.example'] } });
  async function status(host) {
    const posting = request(`${monitor.url}/api/v1/events`, {
      method: 'POST',
      headers: { host, origin: `http://${host}` },
    });
    const [response] = await once(posting.end(JSON.stringify(outage('AB'))), 'response');
    return response.resume().statusCode;
  }
  expect(await status('rebound.example:7420')).toBe(403);
  expect((await client.summary()).seq).toBe(0);
  expect([await status('localhost:1'), await status('grid.example')]).toEqual([200, 200]);
  const socket = new WebSocket(`${monitor.url}/api/v1/stream`, {
    headers: { host: 'rebound.example' },
  });
  expect((await once(socket, 'error'))[0].message).toMatch(/403/);
});

it('will not listen beyond loopback without tokens', async () => {
  const run = await gridwarden(
    'serve',
    '--host',
    '0.0.0.0',
    '--port',
    0,
    '--data',
    scratchFolder(),
  );
  expect(run).toMatchObject({ status: 2, stderr: expect.stringMatching(/needs tokens/) });
});

it('never logs a token, and reads one for the commands from the environment', async () => {
  const file = scratchFile('config.json', JSON.stringify(config));
  const demo = await listening('demo', '--config', file, '--log-level', 'debug');
  const watch = launch(['watch', '--url', demo.url], {
    env: { GRIDWARDEN_TOKEN: tokenOf('viewer') },
  });
  await eventually(() => expect(watch.stdout).toContain('islanding'));
  const refused = await launch(['watch', '--url', demo.url], {
    env: { GRIDWARDEN_TOKEN: tokenOf('producer') },
  }).ended;
  expect(refused).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/needs the viewer role/),
  });
  await demo.kill('SIGTERM');
  expect(demo.stderr).toContain('/api/v1/stream');
  expect(demo.stderr + demo.stdout).not.toContain('0123456789abcdef');
});

it.each([
  [
    '{"tokens":[{"role":"admin","token":"secret-0123456789"}]}',
    /\/tokens\/0\/role: must be viewer/,
  ],
  ['{"tokens":[{"role":"viewer","token":"secret"}]}', /token: must be at least 16/],
  ['{"token":"secret-0123456789"}', /\/token: /],
  ['{"tokens":\n[secret-0123456789]}', /not valid JSON/],
  ['{"webhooks":[{"url":"file:///secret","secret":"secret-0123456789"}]}', /http or https/],
])('says what is wrong with configuration %#, without showing a secret', (text, reason) => {
  const read = () => readConfig(scratchFile('config.json', text), {});
  expect(read).toThrow(reason);
  expect(read).not.toThrow(/secret-0|"secret"|\/\/secret/);
});

it('reads tokens from the environment', () => {
  const env = { GRIDWARDEN_TOKENS: 'viewer:0123456789abcdef, producer:a:0123456789abcdef' };
  expect(readConfig(undefined, env).tokens).toEqual([
    { role: 'viewer', token: '0123456789abcdef' },
    { role: 'producer', token: 'a:0123456789abcdef' },
  ]);
});

it.each([
  ['https://hooks.example/grid', true],
  ['https://hooks.example:443/grid/a?key=1', true],
  ['https://hooks.example/gridlock', false],
  ['https://hooks.example/grid/../admin', false],
  ['https://hooks.example/grid/%2e%2e/admin', false],
  ['https://hooks.example/grid/..%2fadmin', false],
  ['http://hooks.example/grid', false],
  ['https://hooks.example.other.example/grid', false],
  ['https://user@hooks.example/grid', false],
  ['nonsense', false],
])('holds %s against the allow-list', (url, allowed) => {
  const webhooks = [{ url: 'https://hooks.example/grid', secret: 'key' }];
  expect(entryFor({ webhooks }, url)?.secret).toBe(allowed ? 'key' : undefined);
});
