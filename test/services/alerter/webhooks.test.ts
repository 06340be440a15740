import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { pino } from 'pino';
import { expect, it, onTestFinished } from 'vitest';
import { startMonitor } from '../../support/monitor.js';
import { eventually } from '../../support/processes.js';
import { outage, restore } from '../../support/small-grid.js';

const KEY = Buffer.from('a key of twenty-four by!');

/** A receiver on loopback. `answer` gives the status, or nothing to leave the request hanging. */
async function receiver(answer = () => 200) {
  const got = { attempts: [], taken: [], answer };
  const server = createServer(async (request, response) => {
    const raw = await text(request);
    const delivery = { path: request.url, headers: request.headers, raw, body: JSON.parse(raw) };
    got.attempts.push(delivery);
    const status = got.answer();
    if (status === 200) got.taken.push(delivery);
    if (status) response.writeHead(status, { location: '/elsewhere' }).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return Object.assign(got, { url: `http://127.0.0.1:${server.address().port}/hook` });
}

async function start(receivers, options = {}) {
  const webhooks = receivers.map(({ url }) => ({ url, secret: `whsec_${KEY.toString('base64')}` }));
  const started = await startMonitor({ config: { webhooks }, ...options });
  const subscribe = (name, body) =>
    started.call(`subscriptions/${name}`, { method: 'PUT', body: JSON.stringify(body) });
  return { ...started, subscribe };
}

const cursors = ({ taken }) => taken.map(({ body }) => body.cursor);
const islanding = { kind: ['islanding'] };

it('delivers signed alerts in order, while another receiver hangs', async () => {
  const [alive, dead] = [await receiver(), await receiver(() => undefined)];
  const { client, subscribe, call } = await start([alive, dead]);
  await client.send(outage('PQ'));
  await subscribe('dead', { url: dead.url });
  expect(await subscribe('alive', { url: alive.url, filter: islanding })).toMatchObject({
    status: 200,
    cursor: 2,
  });
  await client.send([outage('CD'), restore('CD'), outage('EF')]);
  await eventually(() => expect(cursors(alive)).toEqual([3, 5, 7]));

  const { headers, raw, body } = alive.taken[0];
  expect(body).toMatchObject({
    type: 'alert',
    subscription: 'alive',
    alert: { id: 'islanding-2-1', state: 'raised' },
  });
  const signed = `${headers['webhook-id']}.${headers['webhook-timestamp']}.${raw}`;
  expect(headers['webhook-signature']).toBe(
    `v1,${createHmac('sha256', KEY).update(signed).digest('base64')}`,
  );
  await eventually(async () =>
    expect((await call('subscriptions')).subscriptions).toMatchObject([
      { name: 'dead', cursor: 2 },
      { name: 'alive', cursor: 8, failures: 0 },
    ]),
  );
});

it('retries across a restart, shows the failure, and loses nothing', async () => {
  const hook = await receiver();
  const first = await start([hook]);
  await first.subscribe('hook', { url: hook.url, filter: islanding });
  await first.client.send(outage('CD'));
  await eventually(() => expect(cursors(hook)).toEqual([1]));
  hook.answer = () => 307;
  await first.client.send([restore('CD'), outage('EF')]);
  await eventually(async () =>
    expect((await first.client.alerts())[0]).toMatchObject({
      kind: 'monitor',
      state: 'raised',
      message: expect.stringMatching(/status 307; redirects are not followed/),
    }),
  );
  expect((await first.call('subscriptions')).subscriptions[0].failures).toBeGreaterThanOrEqual(3);
  await first.monitor.stop();

  hook.answer = () => 200;
  const second = await start([hook], { data: first.data });
  await eventually(() => expect(cursors(hook)).toEqual([1, 3, 5]));
  expect(new Set(hook.attempts.map(({ path }) => path))).toEqual(new Set(['/hook']));
  expect(new Set(hook.attempts.map(({ headers }) => headers['webhook-id'])).size).toBe(3);
  await eventually(async () =>
    expect((await second.client.alerts())[0]).toMatchObject({ kind: 'monitor', state: 'cleared' }),
  );
});

it('keeps its place through an edit, and starts afresh after a delete', async () => {
  const [broken, mended] = [await receiver(() => 500), await receiver()];
  const { client, subscribe, call } = await start([broken, mended]);
  await subscribe('hook', { url: broken.url, filter: islanding });
  await client.send(outage('CD'));
  await eventually(() => expect(broken.attempts).not.toEqual([]));
  await subscribe('hook', { url: mended.url, filter: islanding });
  await eventually(() => expect(cursors(mended)).toEqual([1]));

  expect((await call('subscriptions/hook', { method: 'DELETE' })).status).toBe(200);
  expect((await call('subscriptions/hook', { method: 'DELETE' })).status).toBe(404);
  await client.send(restore('CD'));
  await subscribe('hook', { url: mended.url, filter: islanding });
  await client.send(outage('PQ'));
  await eventually(() =>
    expect(mended.taken.map(({ body }) => body.alert.id)).toEqual([
      'islanding-1-1',
      'islanding-3-1',
    ]),
  );
});

it("speaks Alertmanager's alerts API", async () => {
  const hook = await receiver();
  const { client, subscribe } = await start([hook]);
  await subscribe('am', {
    url: hook.url,
    format: 'alertmanager',
    filter: { kind: ['supply-loss'] },
  });
  await client.send([outage('EF'), { type: 'bus.update', bus: 'F', loadMw: 400 }, restore('EF')]);
  await eventually(() => expect(hook.taken).toHaveLength(3));
  const brief = ({ labels, endsAt }) =>
    `${labels.alertname} ${labels.id} ${labels.severity} ${endsAt ? 'ended' : 'firing'}`;
  expect(hook.taken.map(({ body }) => body.map(brief))).toEqual([
    ['supply-loss supply-loss-1-2 warning firing'],
    ['supply-loss supply-loss-1-2 warning ended', 'supply-loss supply-loss-1-2 critical firing'],
    ['supply-loss supply-loss-1-2 critical ended'],
  ]);
});

it('calls only what the configuration allows, at the time of the call', async () => {
  const [allowed, other] = [await receiver(), await receiver()];
  const first = await start([allowed]);
  expect(await first.subscribe('a', { url: other.url })).toMatchObject({
    status: 400,
    message: expect.stringMatching(/allow-list/),
  });
  await first.subscribe('a', { url: allowed.url });
  await first.monitor.stop();

  const second = await start([], { data: first.data });
  await second.client.send(outage('CD'));
  await eventually(async () =>
    expect((await second.call('subscriptions')).subscriptions[0].lastError).toMatch(/allow-list/),
  );
  expect([allowed.attempts, other.attempts]).toEqual([[], []]);
});

it("sends a bearer token, logs failures, and never repeats another monitor's id", async () => {
  const hook = await receiver(() => 401);
  const token = 'the-token-of-the-receiver';
  const config = { webhooks: [{ url: hook.url, secret: 'sixteen-characters', token }] };
  const lines = [];
  const logger = pino({}, { write: (line) => lines.push(JSON.parse(line)) });
  for (const { client, subscribe } of [
    await start([], { config, logger }),
    await start([], { config }),
  ]) {
    await subscribe('hook', { url: `${hook.url}/its-key`, filter: islanding });
    await client.send(outage('CD'));
  }
  const failed = { msg: 'delivery failed', subscription: 'hook', reason: 'status 401' };
  await eventually(() => expect(lines).toContainEqual(expect.objectContaining(failed)));
  hook.answer = () => 200;
  await eventually(() => expect(cursors(hook)).toEqual([1, 1]));
  const [first, second] = hook.taken.map(({ headers }) => headers);
  expect(first.authorization).toBe(`Bearer ${token}`);
  expect(first['webhook-id']).not.toBe(second['webhook-id']);
  expect(JSON.stringify(lines)).not.toMatch(/its-key|the-token/);
});

it('sends an address nothing that follows the edit or the delete of its subscription', async () => {
  const [former, present] = [await receiver(), await receiver()];
  const { client, subscribe, call } = await start([former, present]);
  // Several times, since a sender that does not look for itself only sometimes outruns the news.
  for (let turn = 1; turn <= 10; turn++) {
    await subscribe('hook', { url: former.url, filter: islanding });
    await client.send(outage('CD'));
    await eventually(() => expect(former.taken.at(-1)?.body.alert.seq).toBe(4 * turn - 3));
    await subscribe('hook', { url: present.url, filter: islanding });
    await client.send([restore('CD'), outage('CD')]);
    await eventually(() => expect(present.taken.at(-1)?.body.alert.seq).toBe(4 * turn - 1));
    await call('subscriptions/hook', { method: 'DELETE' });
    await client.send(restore('CD'));
  }
  const places = ({ taken }) => new Set(taken.map(({ body }) => body.alert.seq % 4));
  expect(places(former)).toEqual(new Set([1]));
  expect(places(present)).not.toContain(0);
});
