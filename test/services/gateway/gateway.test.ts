import { once } from 'node:events';
import { describe, expect, it, onTestFinished } from 'vitest';
import WebSocket from 'ws';
import { limits } from '../../../libs/grid/limits.js';
import { QUIET, startMonitor as start } from '../../support/monitor.js';
import { collect, eventually, jsonLines } from '../../support/processes.js';
import { outage, restore } from '../../support/small-grid.js';

const flapping = (count) =>
  Array.from({ length: count }, (_, i) => (i % 2 ? restore : outage)('CD'));

describe('POST /events', () => {
  it('takes an event, an array or lines, and judges each by itself', async () => {
    const { post } = await start();
    const one = JSON.stringify(outage('AB', { id: 'a' }));
    expect(await post(one, 'application/x-www-form-urlencoded')).toEqual({
      status: 200,
      results: [{ status: 'accepted', seq: 1 }],
    });
    expect(
      (await post(`\ufeff[${one}, 7, ${JSON.stringify(outage('BC'))}]`)).results,
    ).toMatchObject([
      { status: 'duplicate', seq: 1 },
      { status: 'rejected', reason: 'an event must be a JSON object' },
      { status: 'accepted', seq: 2 },
    ]);
    const large = outage('AB', { note: 'x'.repeat(limits.eventBytes) });
    const body = `{"type":\r\n${jsonLines([large, restore('BC')])}`;
    expect((await post(body, 'application/x-ndjson')).results).toMatchObject([
      { status: 'rejected', reason: expect.stringMatching(/not valid JSON/) },
      { status: 'rejected', reason: expect.stringMatching(/over the limit/) },
      { status: 'accepted', seq: 3 },
    ]);
  });

  it.each([
    ['empty', '', 400, /no events/],
    ['broken', '[{"type":', 400, /not valid JSON/],
    ['not UTF-8', Buffer.from([0x7b, 0xff, 0x7d]), 400, /not UTF-8/],
    ['too many', JSON.stringify(flapping(limits.requestEvents + 1)), 413, /at most 10000 events/],
  ])('refuses a body that is %s, and takes none of it', async (_name, body, status, message) => {
    const { post, client } = await start();
    expect(await post(body)).toMatchObject({ status, message: expect.stringMatching(message) });
    expect((await client.summary()).seq).toBe(0);
  });

  it("refuses another site's page", async () => {
    const { post, monitor } = await start();
    const event = JSON.stringify(outage('AB'));
    expect((await post(event, 'text/plain', { origin: 'http://other.example' })).status).toBe(403);
    expect((await post(event, 'text/plain', { origin: monitor.url })).results[0].seq).toBe(1);
    const socket = new WebSocket(`${monitor.url}/api/v1/stream`, {
      origin: 'http://other.example',
    });
    expect((await once(socket, 'error'))[0].message).toMatch(/403/);
  });
});

describe('reading', () => {
  it('waits for the seq that is asked for', async () => {
    const { client, call } = await start();
    const waiting = [client.summary({ seq: 2 }), client.report({ seq: 2 })];
    await client.send(outage('AB'));
    await client.send(outage('CD'));
    const [summary, report] = await Promise.all(waiting);
    expect(summary).toMatchObject({ seq: 2, islands: 3, unservedMw: 120 });
    expect(report).toMatchObject({ summary, lagEvents: 0 });
    expect(report.buses.map((bus) => bus.island).join('')).toBe('AAADDDPP');
    expect(await call('summary?seq=soon')).toMatchObject({ status: 400, message: /seq/ });
  });

  it('lists a cleared alert until it is acknowledged', async () => {
    const { client } = await start();
    await client.send(outage('CD'));
    await client.acknowledge('islanding-1-1', { by: 'desk 2' });
    expect(await client.alerts()).toMatchObject([
      { id: 'islanding-1-1', acknowledged: true, acknowledgement: { by: 'desk 2' } },
      { id: 'supply-loss-1-2', acknowledged: false },
    ]);
    await client.send(restore('CD'));
    expect(await client.alerts()).toMatchObject([{ id: 'supply-loss-1-2', state: 'cleared' }]);
    await client.acknowledge('supply-loss-1-2');
    expect(await client.alerts()).toEqual([]);
    await expect(client.acknowledge('supply-loss-1-2')).rejects.toMatchObject({ status: 404 });
  });

  it('applies new thresholds to what stands', async () => {
    const { client, monitor, data } = await start();
    await client.send(outage('EF'));
    await monitor.stop();
    const again = await start({ data, thresholds: { ...QUIET, islandingBuses: 2 } });
    expect(await again.client.alerts()).toMatchObject([
      {
        kind: 'islanding',
        state: 'cleared',
        message: expect.stringMatching(/change of thresholds/),
      },
      { kind: 'supply-loss', state: 'raised' },
    ]);
  });

  it('serves health, metrics and its own description', async () => {
    const { monitor, client, call } = await start();
    expect(monitor.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    expect([await call('/healthz'), await call('/readyz')]).toEqual([
      { status: 'ok' },
      { status: 'ready' },
    ]);
    await client.report();
    await client.send([outage('CD'), outage('ZZ')]);
    await client.report();
    const metrics = await (await fetch(`${monitor.url}/metrics`)).text();
    expect(metrics).toContain('gridwarden_events_total{status="rejected"} 1');
    expect(metrics).toContain('gridwarden_unserved_megawatts 120');
    expect(metrics).toMatch(/study_runs_total\{study="pagerank",path="incremental"\} [1-9]/);

    const { paths, components } = await call('openapi.json');
    for (const route of ['events', 'summary', 'report', 'alerts', 'stream']) {
      expect(paths).toHaveProperty([`/api/v1/${route}`]);
    }
    const lineAdd = components.schemas.Event.anyOf.find((schema) => schema.title === 'line.add');
    expect(lineAdd.required).toEqual(['type', 'line', 'from', 'to']);
  });
});

describe('the stream', () => {
  it('gives the alerts that stand, then new ones', async () => {
    const { client } = await start();
    await client.send([outage('PQ'), restore('PQ'), outage('CD')]);
    const stream = collect(client);
    await stream.reaches(3);
    await client.send(restore('CD'));
    await stream.reaches(4);
    expect(
      stream.alerts.map(({ cursor, alert }) => `${cursor} ${alert.state} ${alert.id}`),
    ).toEqual([
      '5 raised islanding-3-1',
      '6 raised supply-loss-3-2',
      '7 cleared islanding-3-1',
      '8 cleared supply-loss-3-2',
    ]);
  });

  it('gives every alert after a cursor, from memory or from the log', async () => {
    const { client, monitor, data } = await start();
    await client.send(flapping(1300));
    await client.summary();
    await monitor.stop();
    const again = (await start({ data })).client;
    await again.send(flapping(100));
    for (const after of [0, 999, 1000, 2599, 2700, 2800]) {
      const stream = collect(again, { after });
      await stream.reaches(1400);
      const expected = Array.from({ length: 2800 - after }, (_, i) => after + i + 1);
      expect(stream.alerts.map(({ cursor }) => cursor)).toEqual(expected);
    }
  });

  it('refuses a cursor from another log', async () => {
    const stream = collect((await start()).client, { after: 5 });
    await eventually(() => expect(stream.error?.message).toMatch(/cursor 5 is not from this log/));
  });

  it('lets a client that stopped reading catch up, while others go on', async () => {
    const { client, monitor } = await start();
    const socket = new WebSocket(`${monitor.url}/api/v1/stream`);
    onTestFinished(() => socket.terminate());
    const cursors = [];
    socket.on('message', (data) => {
      const message = JSON.parse(data);
      if (message.type === 'alert') cursors.push(message.cursor);
    });
    await once(socket, 'message');
    socket.pause();
    const other = collect(client, { after: 0 });
    const wordy = flapping(4000).map((event) => ({ ...event, cause: 'x'.repeat(1000) }));
    await client.send(wordy);
    await other.reaches(4000);
    expect(cursors).toEqual([]);
    socket.resume();
    await eventually(() => expect(cursors.at(-1)).toBe(8000));
    expect(cursors).toEqual(other.alerts.map(({ cursor }) => cursor));
  });
});
