import { Client } from 'gridwarden';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { toNativeJson } from '../../libs/formats/json/read.js';
import { analyzeGrid } from '../../libs/studies/centrality/analyze.js';
import { Pipeline } from '../../libs/history/replay/pipeline.js';
import {
  collect,
  gridwarden,
  listening,
  perEvent,
  scratchFile,
  scratchFolder,
  timeless,
} from '../support/processes.js';
import { randomStory } from '../support/random-story.js';
import { outage, smallGrid } from '../support/small-grid.js';

const gridFile = (grid) => scratchFile('grid.json', toNativeJson(grid));

it('loses no accepted event to SIGKILL, and a resuming client sees each alert once', async () => {
  const { grid, next } = randomStory(7);
  const events = Array.from({ length: 2400 }, (_, id) => ({ ...next(), id }));
  const pipeline = new Pipeline(grid);
  const alerts = events.flatMap((event) => pipeline.submit(JSON.stringify(event)).alerts);

  const data = scratchFolder();
  let server = await listening('serve', '--grid', gridFile(grid), '--data', data);
  const client = new Client(server.url);
  const stream = collect(client, { after: 0 });
  await stream.reaches(0);

  for (let round = 0; round < 6; round++) {
    const [from, middle, to] = [0, 200, 400].map((offset) => 400 * round + offset);
    await client.send(events.slice(from, middle));
    // Some rounds pass a checkpoint; the others restart from an older one.
    if (round % 3 === 1) await sleep(2500);
    const inFlight = client.send(events.slice(middle, to)).catch(() => []);
    await sleep(5 * round);
    await server.kill('SIGKILL');
    const confirmed = middle + (await inFlight).length;

    server = await listening('serve', '--data', data, '--port', new URL(server.url).port);
    expect((await client.summary()).seq).toBeGreaterThanOrEqual(confirmed);
    const results = await client.send(events.slice(from, to));
    expect(results.map((result) => result.seq)).toEqual(
      events.slice(from, to).map(({ id }) => id + 1),
    );
  }

  await stream.reaches(events.length);
  expect(stream.alerts.map(({ cursor }) => cursor)).toEqual(
    stream.alerts.map((_, index) => index + 1),
  );
  expect(perEvent(stream.alerts)).toEqual(alerts.map(timeless));
  const expected = analyzeGrid(pipeline.grid, events.length).toReport();
  const roughly = (bus) => ({
    ...bus,
    betweenness: expect.closeTo(bus.betweenness, 6),
    pagerank: expect.closeTo(bus.pagerank, 9),
  });
  expect(await client.report()).toMatchObject({ ...expected, buses: expected.buses.map(roughly) });
});

it('resumes from its checkpoint, without judging old events again', async () => {
  const args = ['serve', '--grid', gridFile(smallGrid()), '--data', scratchFolder()];
  const first = await listening(...args);
  await new Client(first.url).send([outage('AB'), outage('CD')]);
  expect((await first.kill('SIGTERM')).status).toBe(0);

  const second = await listening(...args);
  expect(await new Client(second.url).send(outage('EF'))).toEqual([{ status: 'accepted', seq: 3 }]);
  const metrics = await (await fetch(`${second.url}/metrics`)).text();
  expect(metrics).toContain('gridwarden_events_total{status="accepted"} 1\n');
});

it('refuses a folder that is in use, or that holds another grid, and harms neither', async () => {
  const data = scratchFolder();
  const server = await listening('serve', '--grid', gridFile(smallGrid()), '--data', data);
  const held = await gridwarden('serve', '--data', data, '--port', 0);
  expect(held).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/is in use by process \d+/),
  });
  const taken = await gridwarden(
    'serve',
    '--data',
    scratchFolder(),
    '--port',
    new URL(server.url).port,
  );
  expect(taken).toMatchObject({ status: 2, stderr: expect.stringMatching(/port is in use/) });
  await new Client(server.url).send(outage('CD'));
  await server.kill('SIGKILL');

  const other = smallGrid();
  other.buses.assign(0, { loadMw: 1 });
  const refused = await gridwarden('serve', '--grid', gridFile(other), '--data', data, '--port', 0);
  expect(refused).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/holds a different grid/),
  });
  const resumed = await listening('serve', '--data', data);
  expect(await new Client(resumed.url).summary()).toMatchObject({ seq: 1, unservedMw: 120 });
});
